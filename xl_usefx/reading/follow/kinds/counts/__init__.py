"""Counts: a row for each ordinal month and a column for each status, as in table III/1."""
