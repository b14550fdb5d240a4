"""The kinds of data, each with its own way from rows to episodes."""
