# Exercise "repair": a piano and a table must swap rooms by way of the corridor. In this draft they manage it
# in 5 steps. Solve it, and find the step in which they pass through a wall.
#
# Then add these four invariants. The feedback calls them by these names. A piece is the piano or the table,
# and "meets" and "overlaps" mean the relations meet and overlap.
#
#   one piece at a space's edge   No space meets or overlaps the piano while it meets or overlaps the table.
#   not through the walls         A piece that overlaps a space also overlaps some space that meets the first.
#   no touching in a doorway      A piece that overlaps a space meets no space.
#   touch one space at a time     No piece meets two different spaces.
#
# With all four, a shortest simulation has 11 steps.
#
# Try it:    qsim-asp solve repair.yaml
# Grade it:  qsim-asp exercise grade repair repair.yaml
