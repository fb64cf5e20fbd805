name: Behind the van
description: A pedestrian passes behind a van; its tracks are van.csv
calculus: intervals  # From left to right in the image.
objects: [walker, van]
invariants:
  the van is longer: Q[walker, van] not in {equals, contains, startedby, finishedby}
properties:
  wholly behind it: eventually Q[walker, van] = during
