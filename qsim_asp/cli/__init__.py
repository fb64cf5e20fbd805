"""The command line: arguments, progress, output and exit status."""
