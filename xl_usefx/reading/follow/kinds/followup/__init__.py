"""Follow-up records: a row for each woman, and a column for each item of Tietze and Lewit's form."""
