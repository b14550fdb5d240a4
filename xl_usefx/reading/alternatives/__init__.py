"""Other ways to read the same cells. Each is followed, and asked about only if it moves the figure."""
