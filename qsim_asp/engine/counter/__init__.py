"""Counting without listing: the ground program as clauses, and the model counter Ganak."""
