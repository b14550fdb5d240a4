"""Former names."""

from xl_usefx.reading.follow.following import Tables as Tables
