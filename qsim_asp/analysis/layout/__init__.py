"""Shapes whose real geometry has the relations of a simulation."""
