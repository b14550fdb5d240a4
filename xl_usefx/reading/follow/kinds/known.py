"""Former names."""

from xl_usefx.reading.follow.following import KINDS as KINDS
