"""The DHS calendar: a row for each woman, with a code for each month. It is cut into episodes by DHS's rules."""
