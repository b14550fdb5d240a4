"""Guessing: fills in the decisions that were not stated, and says why."""
