"""Compiles a scenario to a model, and lets the algorithms of a plan take turns on the questions about it."""
