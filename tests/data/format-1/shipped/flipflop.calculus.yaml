name: flipflop
description: "Three points in the plane. Q[a, b, c] = left: seen from a towards b, c lies to the left"
relations: [left, right, back, start, between, end, front, double, triple]
identity: triple
realisable: false

# Other names that a formula may use.
spellings:
  left:    [l]
  right:   [r]
  back:    [b]
  start:   [s]
  between: [i]
  end:     [e]
  front:   [f]
  double:  [dou]
  triple:  [tri]

# Q[a, b, c]: Q[b, a, c]
converse:
  left:    right
  right:   left
  back:    front
  start:   end
  between: between
  end:     start
  front:   back
  double:  double
  triple:  triple

# Q[a, b, c]: Q[b, c, a]
rotation:
  left:    left
  right:   right
  back:    between
  start:   end
  between: front
  end:     double
  front:   back
  double:  start
  triple:  triple

# Q[a, b, c]: Q[a, a, b]
repetition:
  left:    double
  right:   double
  back:    double
  start:   double
  between: double
  end:     double
  front:   double
  double:  triple
  triple:  triple

# What a relation may turn into in one step.
neighbours:
  left:    [back, start, between, end, front, double, triple]
  right:   [back, start, between, end, front, double, triple]
  back:    [left, right, start, double, triple]
  start:   [left, right, back, between, triple]
  between: [left, right, start, end, triple]
  end:     [left, right, between, front, triple]
  front:   [left, right, end, double, triple]
  double:  [left, right, back, front, triple]
  triple:  [left, right, back, start, between, end, front, double]

# For 'changes: continuous'.
ranks:
  left:    0
  right:   0
  back:    1
  start:   2
  between: 1
  end:     2
  front:   1
  double:  2
  triple:  3

# Q[o, a, b]: Q[o, b, c]: what Q[o, a, c] can be
composition:
  left:
    left:    [left, right, back]
    right:   [left, right, between, end, front]
    back:    [right]
    start:   [start]
    between: [left]
    end:     [left]
    front:   [left]
    double:  []
    triple:  []
  right:
    left:    [left, right, between, end, front]
    right:   [left, right, back]
    back:    [left]
    start:   [start]
    between: [right]
    end:     [right]
    front:   [right]
    double:  []
    triple:  []
  back:
    left:    [right]
    right:   [left]
    back:    [between, end, front]
    start:   [start]
    between: [back]
    end:     [back]
    front:   [back]
    double:  []
    triple:  []
  start:
    left:    []
    right:   []
    back:    []
    start:   []
    between: []
    end:     []
    front:   []
    double:  [left, right, back, between, end, front]
    triple:  [start]
  between:
    left:    [left]
    right:   [right]
    back:    [back]
    start:   [start]
    between: [between]
    end:     [between]
    front:   [between, end, front]
    double:  []
    triple:  []
  end:
    left:    [left]
    right:   [right]
    back:    [back]
    start:   [start]
    between: [between]
    end:     [end]
    front:   [front]
    double:  []
    triple:  []
  front:
    left:    [left]
    right:   [right]
    back:    [back]
    start:   [start]
    between: [between, end, front]
    end:     [front]
    front:   [front]
    double:  []
    triple:  []
  double:
    left:    [double]
    right:   [double]
    back:    [double]
    start:   [triple]
    between: [double]
    end:     [double]
    front:   [double]
    double:  []
    triple:  []
  triple:
    left:    []
    right:   []
    back:    []
    start:   []
    between: []
    end:     []
    front:   []
    double:  [double]
    triple:  [triple]
