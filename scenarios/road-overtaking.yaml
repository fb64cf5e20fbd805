description: A car overtakes a truck, with traffic oncoming
include: road
invariants: not collision
trajectory: eventually Y[ego, left] = during
goal: X[ego, truck] = after and X[truck, onc] = after and Y[ego, right] = during
