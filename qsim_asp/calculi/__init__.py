"""Qualitative calculi: their tables, laws and tractable subclasses."""
