description: Three rules for overtaking, one too weak
include: road
transitions:
  keep distance: X[ego, truck] = b and level(ego, truck) -> unchanged X[ego, truck]
  wait for oncoming: X[ego, onc] not in {b, bi} -> next Y[ego, right] = d
  cut in when clear: not level(ego, truck) and X[ego, truck] != bi -> unchanged Y[ego, truck]
properties: always not collision
