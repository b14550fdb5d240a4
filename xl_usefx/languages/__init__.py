"""The languages other than English: their catalogues, and how each writes numbers, dates and lists."""
