# Answers that students might give, as in encodings.yaml. `replace` edits the reference.
model:
  right:
    in other words: |
      calculus: RCC8
      objects: [market, van, depot]
      fixed: [market, depot]
      initial: Q[depot, van] = contains and Q[market, depot] = DC
      invariants:
        - not (Q[van, depot] = PO and previous Q[van, depot] = PO)
        - forall x in objects. x != van -> Q[x, van] in {DC, EC, PO, TPPi, NTPPi}
      goal: Q[van, depot] = inside and once Q[van, market] = inside
  wrong:
    an invariant that holds only at first:
      says: ["breaks 'the places lie apart'"]
      replace: ["\ninvariants:\n  the places lie apart: Q[depot, market] = disjoint", "  apart: Q[depot, market] = disjoint\ninvariants:"]
    the van may cover a place:
      says: ["breaks 'the van is small'"]
      replace: ["equal, covers, contains", "equal, contains"]
    the van never arrives:
      says: ["breaks 'delivers'", "of 0 steps"]
      replace: ["eventually Q[van, market] = inside", "eventually Q[van, market] != inside"]
    the gate closes for good:
      says: ["a lost simulation", "'keeps the gate free' (transitions, line"]
      replace: ["next Q", "next always Q"]
    one change at a time:
      says: ["a lost simulation", "both change"]
      replace: ["\ninitial:", "\nchanges: one\ninitial:"]
    continuous change:
      says: ["a lost simulation", "rank"]
      replace: ["\ninitial:", "\nchanges: continuous\ninitial:"]

repair:
  right:
    in other words:
      append: |
        edge: forall s in spaces. Q[piano, s] in {meet, overlap} -> Q[table, s] not in {meet, overlap}
        walls: >
          forall o in furniture. forall r in {bedroom, living, study}.
          (Q[o, r] = overlap -> Q[o, corridor] = overlap) and
          (Q[o, corridor] = overlap -> exists s in {bedroom, living, study}. Q[o, s] = overlap)
        doorway: not exists o in furniture. exists s, t in spaces. Q[o, s] = overlap and Q[o, t] = meet
        one: not exists o in furniture. exists s, t in spaces. s != t and Q[o, s] = meet and Q[o, t] = meet
  wrong:
    any overlapped space will do:
      says: ["breaks 'not through the walls'"]
      replace: [" and Q[s, t] = meet", ""]
    a piece may not even meet one space:
      says: ["a lost simulation", "of 11 steps", "'touch one space at a time' (invariants, line"]
      replace: ["-> Q[s, t] = equal", "-> false"]
    only overlapping counts as the edge:
      says: ["breaks 'one piece at a space's edge'"]
      replace: ["in {overlap, meet}", "= overlap"]

lift:
  right:
    in other words:
      replace: ["at most 2 p in objects. at[p] = lift", "exists p in objects. at[p] != lift"]
  wrong:
    room for all:
      says: ["breaks 'room for two'"]
      replace: ["at most 2", "at most 3"]
    room for one:
      says: ["a lost simulation", "'room for two'"]
      replace: ["at most 2", "at most 1"]
    the door opens on the way:
      says: ["breaks 'it moves while shut'"]
      replace: ["not open and next not open", "not open"]
