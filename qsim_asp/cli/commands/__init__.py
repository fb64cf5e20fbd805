"""One module for each command. Its `declare` adds the arguments, and names the function that runs it."""
