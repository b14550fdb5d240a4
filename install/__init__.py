"""Building the setup file and the page, and installing from a checkout."""
