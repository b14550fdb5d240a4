"""A register: a row for one woman's use of one method."""
