"""Results as text, JSON, CSV, facts and pictures."""
