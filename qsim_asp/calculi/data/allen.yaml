# Derived from geometry by scripts/derive_calculi.py.
name: allen
description: "Intervals on a line, by the order of their endpoints"
relations: [before, meets, overlaps, starts, during, finishes, equals, after, metby, overlappedby, startedby, contains, finishedby]
identity: equals
realisable: true

# Other names that a formula may use.
spellings:
  before:       [b, "<"]
  meets:        [m]
  overlaps:     [o]
  starts:       [s]
  during:       [d]
  finishes:     [f]
  equals:       [eq, "="]
  after:        [bi, ">"]
  metby:        [mi]
  overlappedby: [oi]
  startedby:    [si]
  contains:     [di]
  finishedby:   [fi]

# Q[a, b]: Q[b, a]
converse:
  before:       after
  meets:        metby
  overlaps:     overlappedby
  starts:       startedby
  during:       contains
  finishes:     finishedby
  equals:       equals
  after:        before
  metby:        meets
  overlappedby: overlaps
  startedby:    starts
  contains:     during
  finishedby:   finishes

# What a relation may turn into in one step.
neighbours:
  before:       [meets]
  meets:        [before, overlaps]
  overlaps:     [meets, starts, finishedby]
  starts:       [overlaps, during, equals]
  during:       [starts, finishes]
  finishes:     [during, equals, overlappedby]
  equals:       [starts, finishes, startedby, finishedby]
  after:        [metby]
  metby:        [after, overlappedby]
  overlappedby: [finishes, metby, startedby]
  startedby:    [equals, overlappedby, contains]
  contains:     [startedby, finishedby]
  finishedby:   [overlaps, equals, contains]

# For 'changes: continuous'.
ranks:
  before:       0
  meets:        1
  overlaps:     0
  starts:       1
  during:       0
  finishes:     1
  equals:       2
  after:        0
  metby:        1
  overlappedby: 0
  startedby:    1
  contains:     0
  finishedby:   1

# Q[a, b]: Q[b, c]: what Q[a, c] can be
composition:
  before:
    before:       [before]
    meets:        [before]
    overlaps:     [before]
    starts:       [before]
    during:       [before, meets, overlaps, starts, during]
    finishes:     [before, meets, overlaps, starts, during]
    equals:       [before]
    after:        any
    metby:        [before, meets, overlaps, starts, during]
    overlappedby: [before, meets, overlaps, starts, during]
    startedby:    [before]
    contains:     [before]
    finishedby:   [before]
  meets:
    before:       [before]
    meets:        [before]
    overlaps:     [before]
    starts:       [meets]
    during:       [overlaps, starts, during]
    finishes:     [overlaps, starts, during]
    equals:       [meets]
    after:        [after, metby, overlappedby, startedby, contains]
    metby:        [finishes, equals, finishedby]
    overlappedby: [overlaps, starts, during]
    startedby:    [meets]
    contains:     [before]
    finishedby:   [before]
  overlaps:
    before:       [before]
    meets:        [before]
    overlaps:     [before, meets, overlaps]
    starts:       [overlaps]
    during:       [overlaps, starts, during]
    finishes:     [overlaps, starts, during]
    equals:       [overlaps]
    after:        [after, metby, overlappedby, startedby, contains]
    metby:        [overlappedby, startedby, contains]
    overlappedby: [overlaps, starts, during, finishes, equals, overlappedby, startedby, contains, finishedby]
    startedby:    [overlaps, contains, finishedby]
    contains:     [before, meets, overlaps, contains, finishedby]
    finishedby:   [before, meets, overlaps]
  starts:
    before:       [before]
    meets:        [before]
    overlaps:     [before, meets, overlaps]
    starts:       [starts]
    during:       [during]
    finishes:     [during]
    equals:       [starts]
    after:        [after]
    metby:        [metby]
    overlappedby: [during, finishes, overlappedby]
    startedby:    [starts, equals, startedby]
    contains:     [before, meets, overlaps, contains, finishedby]
    finishedby:   [before, meets, overlaps]
  during:
    before:       [before]
    meets:        [before]
    overlaps:     [before, meets, overlaps, starts, during]
    starts:       [during]
    during:       [during]
    finishes:     [during]
    equals:       [during]
    after:        [after]
    metby:        [after]
    overlappedby: [during, finishes, after, metby, overlappedby]
    startedby:    [during, finishes, after, metby, overlappedby]
    contains:     any
    finishedby:   [before, meets, overlaps, starts, during]
  finishes:
    before:       [before]
    meets:        [meets]
    overlaps:     [overlaps, starts, during]
    starts:       [during]
    during:       [during]
    finishes:     [finishes]
    equals:       [finishes]
    after:        [after]
    metby:        [after]
    overlappedby: [after, metby, overlappedby]
    startedby:    [after, metby, overlappedby]
    contains:     [after, metby, overlappedby, startedby, contains]
    finishedby:   [finishes, equals, finishedby]
  equals:
    before:       [before]
    meets:        [meets]
    overlaps:     [overlaps]
    starts:       [starts]
    during:       [during]
    finishes:     [finishes]
    equals:       [equals]
    after:        [after]
    metby:        [metby]
    overlappedby: [overlappedby]
    startedby:    [startedby]
    contains:     [contains]
    finishedby:   [finishedby]
  after:
    before:       any
    meets:        [during, finishes, after, metby, overlappedby]
    overlaps:     [during, finishes, after, metby, overlappedby]
    starts:       [during, finishes, after, metby, overlappedby]
    during:       [during, finishes, after, metby, overlappedby]
    finishes:     [after]
    equals:       [after]
    after:        [after]
    metby:        [after]
    overlappedby: [after]
    startedby:    [after]
    contains:     [after]
    finishedby:   [after]
  metby:
    before:       [before, meets, overlaps, contains, finishedby]
    meets:        [starts, equals, startedby]
    overlaps:     [during, finishes, overlappedby]
    starts:       [during, finishes, overlappedby]
    during:       [during, finishes, overlappedby]
    finishes:     [metby]
    equals:       [metby]
    after:        [after]
    metby:        [after]
    overlappedby: [after]
    startedby:    [after]
    contains:     [after]
    finishedby:   [metby]
  overlappedby:
    before:       [before, meets, overlaps, contains, finishedby]
    meets:        [overlaps, contains, finishedby]
    overlaps:     [overlaps, starts, during, finishes, equals, overlappedby, startedby, contains, finishedby]
    starts:       [during, finishes, overlappedby]
    during:       [during, finishes, overlappedby]
    finishes:     [overlappedby]
    equals:       [overlappedby]
    after:        [after]
    metby:        [after]
    overlappedby: [after, metby, overlappedby]
    startedby:    [after, metby, overlappedby]
    contains:     [after, metby, overlappedby, startedby, contains]
    finishedby:   [overlappedby, startedby, contains]
  startedby:
    before:       [before, meets, overlaps, contains, finishedby]
    meets:        [overlaps, contains, finishedby]
    overlaps:     [overlaps, contains, finishedby]
    starts:       [starts, equals, startedby]
    during:       [during, finishes, overlappedby]
    finishes:     [overlappedby]
    equals:       [startedby]
    after:        [after]
    metby:        [metby]
    overlappedby: [overlappedby]
    startedby:    [startedby]
    contains:     [contains]
    finishedby:   [contains]
  contains:
    before:       [before, meets, overlaps, contains, finishedby]
    meets:        [overlaps, contains, finishedby]
    overlaps:     [overlaps, contains, finishedby]
    starts:       [overlaps, contains, finishedby]
    during:       [overlaps, starts, during, finishes, equals, overlappedby, startedby, contains, finishedby]
    finishes:     [overlappedby, startedby, contains]
    equals:       [contains]
    after:        [after, metby, overlappedby, startedby, contains]
    metby:        [overlappedby, startedby, contains]
    overlappedby: [overlappedby, startedby, contains]
    startedby:    [contains]
    contains:     [contains]
    finishedby:   [contains]
  finishedby:
    before:       [before]
    meets:        [meets]
    overlaps:     [overlaps]
    starts:       [overlaps]
    during:       [overlaps, starts, during]
    finishes:     [finishes, equals, finishedby]
    equals:       [finishedby]
    after:        [after, metby, overlappedby, startedby, contains]
    metby:        [overlappedby, startedby, contains]
    overlappedby: [overlappedby, startedby, contains]
    startedby:    [contains]
    contains:     [contains]
    finishedby:   [finishedby]
