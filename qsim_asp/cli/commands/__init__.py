"""One module for each command. Its `declare` adds the arguments, and its `run` runs the command."""
