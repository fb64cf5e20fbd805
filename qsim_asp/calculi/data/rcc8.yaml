# Derived from geometry by scripts/derive_calculi.py.
name: rcc8
description: "Regions: apart, touching, overlapping, or one within the other"
relations: [disjoint, meet, overlap, equal, coveredby, inside, covers, contains]
identity: equal
realisable: true

# Other names that a formula may use.
spellings:
  disjoint:  [DC]
  meet:      [EC]
  overlap:   [PO]
  equal:     [EQ]
  coveredby: [TPP]
  inside:    [NTPP]
  covers:    [TPPi]
  contains:  [NTPPi]

# Q[a, b]: Q[b, a]
converse:
  disjoint:  disjoint
  meet:      meet
  overlap:   overlap
  equal:     equal
  coveredby: covers
  inside:    contains
  covers:    coveredby
  contains:  inside

# What a relation may turn into in one step.
neighbours:
  disjoint:  [meet]
  meet:      [disjoint, overlap]
  overlap:   [meet, equal, coveredby, covers]
  equal:     [overlap, coveredby, inside, covers, contains]
  coveredby: [overlap, equal, inside]
  inside:    [equal, coveredby]
  covers:    [overlap, equal, contains]
  contains:  [equal, covers]

# For 'changes: continuous'.
ranks:
  disjoint:  0
  meet:      1
  overlap:   0
  equal:     2
  coveredby: 1
  inside:    0
  covers:    1
  contains:  0

# Q[a, b]: Q[b, c]: what Q[a, c] can be
composition:
  disjoint:
    disjoint:  any
    meet:      [disjoint, meet, overlap, coveredby, inside]
    overlap:   [disjoint, meet, overlap, coveredby, inside]
    equal:     [disjoint]
    coveredby: [disjoint, meet, overlap, coveredby, inside]
    inside:    [disjoint, meet, overlap, coveredby, inside]
    covers:    [disjoint]
    contains:  [disjoint]
  meet:
    disjoint:  [disjoint, meet, overlap, covers, contains]
    meet:      [disjoint, meet, overlap, equal, coveredby, covers]
    overlap:   [disjoint, meet, overlap, coveredby, inside]
    equal:     [meet]
    coveredby: [meet, overlap, coveredby, inside]
    inside:    [overlap, coveredby, inside]
    covers:    [disjoint, meet]
    contains:  [disjoint]
  overlap:
    disjoint:  [disjoint, meet, overlap, covers, contains]
    meet:      [disjoint, meet, overlap, covers, contains]
    overlap:   any
    equal:     [overlap]
    coveredby: [overlap, coveredby, inside]
    inside:    [overlap, coveredby, inside]
    covers:    [disjoint, meet, overlap, covers, contains]
    contains:  [disjoint, meet, overlap, covers, contains]
  equal:
    disjoint:  [disjoint]
    meet:      [meet]
    overlap:   [overlap]
    equal:     [equal]
    coveredby: [coveredby]
    inside:    [inside]
    covers:    [covers]
    contains:  [contains]
  coveredby:
    disjoint:  [disjoint]
    meet:      [disjoint, meet]
    overlap:   [disjoint, meet, overlap, coveredby, inside]
    equal:     [coveredby]
    coveredby: [coveredby, inside]
    inside:    [inside]
    covers:    [disjoint, meet, overlap, equal, coveredby, covers]
    contains:  [disjoint, meet, overlap, covers, contains]
  inside:
    disjoint:  [disjoint]
    meet:      [disjoint]
    overlap:   [disjoint, meet, overlap, coveredby, inside]
    equal:     [inside]
    coveredby: [inside]
    inside:    [inside]
    covers:    [disjoint, meet, overlap, coveredby, inside]
    contains:  any
  covers:
    disjoint:  [disjoint, meet, overlap, covers, contains]
    meet:      [meet, overlap, covers, contains]
    overlap:   [overlap, covers, contains]
    equal:     [covers]
    coveredby: [overlap, equal, coveredby, covers]
    inside:    [overlap, coveredby, inside]
    covers:    [covers, contains]
    contains:  [contains]
  contains:
    disjoint:  [disjoint, meet, overlap, covers, contains]
    meet:      [overlap, covers, contains]
    overlap:   [overlap, covers, contains]
    equal:     [contains]
    coveredby: [overlap, covers, contains]
    inside:    [overlap, equal, coveredby, inside, covers, contains]
    covers:    [contains]
    contains:  [contains]
