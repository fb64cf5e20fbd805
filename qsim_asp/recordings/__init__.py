"""Reads recordings: tracks with coordinates, and tables of frames with the values of keys.

`reading.py` is the entry point. `tables.py` splits a file into cells, and `values.py` reads one cell. `layouts.py` and
`formats.py` find what the columns of tracks hold, `tracks.py` reads their rows, and `qualify.py` computes the
relations. `frames.py` reads a table of frames. `explanation.py` and `gaps.py` search for a simulation through
the frames.
"""
