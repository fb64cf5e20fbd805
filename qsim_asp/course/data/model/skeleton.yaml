# Exercise "model": a van leaves its depot, delivers to the market, and comes back. All three are regions.
#
# State these six rules, and no others. The feedback calls them by these names.
#
#   starts at home         At stage 0, the van is inside the depot.
#   the places lie apart   At every stage, the depot and the market are disjoint.
#   the van is small       At no stage does the van equal, cover or contain the depot, or the market.
#   keeps the gate free    The van never overlaps the depot at two stages in a row.
#   delivers               At some stage, the van is inside the market.
#   ends at home           At the last stage, the van is inside the depot.
#
# "Inside" and "overlaps" mean the relations inside and overlap. To see all eight:  qsim-asp calculus rcc8
#
# Try it:    qsim-asp solve model.yaml
# Grade it:  qsim-asp exercise grade model model.yaml
name: Delivery round
calculus: rcc8
objects: [van, depot, market]

initial:                            # These hold at stage 0.
  starts at home: Q[van, depot] = inside

invariants:                         # These hold at every stage.

transitions:                        # These hold at every stage but the last, so they may use "next".

trajectory:                         # These speak of the whole simulation, with "eventually" or "always".

goal:                               # These hold at the last stage.
