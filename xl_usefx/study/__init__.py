"""A study: data that has been read, ready to be narrowed, grouped and counted."""
