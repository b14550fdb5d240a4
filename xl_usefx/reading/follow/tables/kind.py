"""Former names."""

from xl_usefx.reading.follow.kinds.kind import ABOUT_HER as ABOUT_HER
from xl_usefx.reading.follow.kinds.kind import Kind as Kind

TableKind = Kind
