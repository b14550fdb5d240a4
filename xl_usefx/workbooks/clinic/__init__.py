"""A clinic's printed pages: the due list, the monthly summary and the page for the wall."""
