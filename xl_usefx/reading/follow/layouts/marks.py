"""Former names."""

from xl_usefx.reading.follow.layouts.remarks import ANY as ANY
from xl_usefx.reading.follow.layouts.remarks import CELLS as CELLS
from xl_usefx.reading.follow.layouts.remarks import ROWS as ROWS
from xl_usefx.reading.follow.layouts.remarks import struck_cells as struck_cells
