"""A file on disk becomes grids of cells. Its format is told from its content, never from its name."""
