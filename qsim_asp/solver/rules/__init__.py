"""The user's own ASP rules. Only runs that have some import this folder: clingo's syntax trees are slow to import."""
