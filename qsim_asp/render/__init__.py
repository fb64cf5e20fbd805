"""Answers as text, JSON, CSV, facts and dot."""
