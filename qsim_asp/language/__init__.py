"""From YAML and formula text to a checked scenario."""
