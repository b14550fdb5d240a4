"""A visit log: a row for each visit."""
