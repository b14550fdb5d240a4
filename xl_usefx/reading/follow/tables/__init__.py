"""Finding the tables in sheets, and the part that each column plays."""
