"""The program of a search as text: for plain clingo, or as ground rules."""
