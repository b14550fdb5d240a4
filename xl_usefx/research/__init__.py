"""For a study: hazard ratios, the episodes, the women at the start, figures, and a paragraph of methods."""
