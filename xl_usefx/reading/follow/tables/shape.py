"""Former names."""

from xl_usefx.reading.follow.tables.header import Shape as Shape
from xl_usefx.reading.follow.tables.header import Slot as Slot
