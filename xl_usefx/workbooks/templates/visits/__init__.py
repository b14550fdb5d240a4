"""The template `visits`: a log with a row for each visit, its due list and its monthly summary."""
