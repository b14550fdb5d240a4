"""Calling the women who are out of sight: whom to call, what they said, and the study after the calls."""
