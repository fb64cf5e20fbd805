"""Answers the basic questions about a scenario: it compiles a model once, and lets the methods of a plan take turns."""
