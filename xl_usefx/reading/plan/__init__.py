"""The plan: the decisions by which data is read. Settings are decisions that the user has stated."""
