"""Obeying: cells and a whole plan become episodes, and an account of each row."""
