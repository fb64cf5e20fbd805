"""The command line: arguments, progress, output and exit status."""

import gc

# Importing and compiling make many objects and few cycles. Only a command imports this package.
gc.set_threshold(100_000)
