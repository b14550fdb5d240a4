"""The example workbook: every function on made-up data, and the five papers rebuilt with them."""
