# With --all, Kuipers' three behaviours: the level settles below the brim, settles at the brim, or overflows.
name: Bathtub
description: A tub with an open drain fills at a constant rate
variables:
  level: empty < partly < full
  outflow: zero < less < same < more        # Than the inflow.

initial: level = empty
invariants:
  the drain runs when there is water: level = empty <-> outflow = zero
transitions:
  filling: outflow < same -> level <= next level and outflow <= next outflow
  draining: outflow > same -> level >= next level and outflow >= next outflow
  balance: outflow = same -> unchanged level and unchanged outflow
  it is empty for an instant only: level = empty -> next level = partly
  the model ends at the brim: level != full
goal: outflow = same or level = full
