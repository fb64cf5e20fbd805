"""Text from outside: decoding, YAML, limits, and errors that name their place."""
