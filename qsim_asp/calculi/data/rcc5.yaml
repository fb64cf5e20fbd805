# Derived from geometry by scripts/derive_calculi.py.
name: rcc5
description: "Regions, without regard to their boundaries"
relations: [disjoint, overlap, equal, inside, contains]
identity: equal
realisable: true

# Other names that a formula may use.
spellings:
  disjoint: [DR, DC]
  overlap:  [PO]
  equal:    [EQ, "="]
  inside:   [PP]
  contains: [PPi, PPC]

# Q[a, b]: Q[b, a]
converse:
  disjoint: disjoint
  overlap:  overlap
  equal:    equal
  inside:   contains
  contains: inside

# What a relation may turn into in one step.
neighbours:
  disjoint: [overlap]
  overlap:  [disjoint, equal, inside, contains]
  equal:    [overlap, inside, contains]
  inside:   [overlap, equal]
  contains: [overlap, equal]

# For 'changes: continuous'.
ranks:
  disjoint: 1
  overlap:  0
  equal:    2
  inside:   1
  contains: 1

# Q[a, b]: Q[b, c]: what Q[a, c] can be
composition:
  disjoint:
    disjoint: any
    overlap:  [disjoint, overlap, inside]
    equal:    [disjoint]
    inside:   [disjoint, overlap, inside]
    contains: [disjoint]
  overlap:
    disjoint: [disjoint, overlap, contains]
    overlap:  any
    equal:    [overlap]
    inside:   [overlap, inside]
    contains: [disjoint, overlap, contains]
  equal:
    disjoint: [disjoint]
    overlap:  [overlap]
    equal:    [equal]
    inside:   [inside]
    contains: [contains]
  inside:
    disjoint: [disjoint]
    overlap:  [disjoint, overlap, inside]
    equal:    [inside]
    inside:   [inside]
    contains: any
  contains:
    disjoint: [disjoint, overlap, contains]
    overlap:  [overlap, contains]
    equal:    [contains]
    inside:   [overlap, equal, inside, contains]
    contains: [contains]
