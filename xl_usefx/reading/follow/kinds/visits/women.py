"""Former names."""

from xl_usefx.reading.follow.kinds.repeats import women_in_their_places as women_in_their_places
from xl_usefx.reading.follow.kinds.repeats import women_of as women_of
