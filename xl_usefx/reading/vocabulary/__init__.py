"""What one cell means: a date, a number, a heading, a reason."""
