"""The former names of what is now in `kinds.kind`."""

from xl_usefx.reading.follow.kinds.kind import ABOUT_HER as ABOUT_HER
from xl_usefx.reading.follow.kinds.kind import Kind as TableKind

__all__ = ["ABOUT_HER", "TableKind"]
