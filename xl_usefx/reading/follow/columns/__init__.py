"""Reading a whole column, and keeping the account of the rows."""
