"""Former names."""

from xl_usefx.reading.follow.kinds.counts_table import LATE as LATE
from xl_usefx.reading.follow.kinds.counts_table import TERMINATIONS as TERMINATIONS
from xl_usefx.reading.follow.kinds.counts_table import TOTAL as TOTAL
from xl_usefx.reading.follow.kinds.counts_table import CountColumn as CountColumn
from xl_usefx.reading.follow.kinds.counts_table import read_columns as read_columns
from xl_usefx.reading.follow.kinds.counts_table import status_under as status_under
