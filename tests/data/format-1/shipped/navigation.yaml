# The navigation example of Apt and Brand, "Constraint-Based Qualitative Simulation" (2005).
#
#            . b
#       . a
#                  . c
#                  ship
name: A ship rounds three buoys
description: A ship sails a course around three buoys, and returns to its start
calculus: cardinal                  # Q[a, b] = N: a is due north of b
objects: [ship, buoy_a, buoy_b, buoy_c]

initial:
  - Q[ship, buoy_c] = S

invariants:                         # These hold at every stage.
  buoys stay put: >
    Q[buoy_a, buoy_c] = NW and Q[buoy_a, buoy_b] = SW and Q[buoy_b, buoy_c] = NW
  no shared position: forall a, b in objects. a != b -> Q[a, b] != EQ

trajectory:                         # Nesting "eventually" puts the waypoints in order.
  course: >
    eventually (Q[ship, buoy_a] = W and
    eventually (Q[ship, buoy_b] = N and
    eventually (Q[ship, buoy_c] = E and
    eventually Q[ship, buoy_c] = S)))
