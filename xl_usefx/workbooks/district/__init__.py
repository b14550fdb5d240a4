"""The file that a clinic sends, and the district's report."""
