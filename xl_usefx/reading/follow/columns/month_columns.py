"""Former names."""

from xl_usefx.reading.follow.columns.number_columns import read_months as read_months
