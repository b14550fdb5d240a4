"""A file or a range, as cells."""
