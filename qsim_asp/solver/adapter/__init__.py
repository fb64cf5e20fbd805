"""What every job that uses clingo shares: a safe way to call it, and a monitor of time and progress."""
