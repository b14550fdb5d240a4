"""The kinds of data. Headings that would do for several are taken for the first."""

from xl_usefx.reading.follow.kinds.counts.months import COUNTS
from xl_usefx.reading.follow.kinds.dhs.calendar import DHS
from xl_usefx.reading.follow.kinds.durations import DURATIONS
from xl_usefx.reading.follow.kinds.followup.records import FOLLOW_UP
from xl_usefx.reading.follow.kinds.register.uses import REGISTER
from xl_usefx.reading.follow.kinds.visits.log import VISITS

KINDS = (DHS, FOLLOW_UP, REGISTER, VISITS, DURATIONS, COUNTS)
