description: Two lanes and three cars, to include
calculi: {X: allen, Y: allen}  # Along and across.
objects: [cars, right, left]
groups:
  cars: [ego, onc, truck]  # By length.
define:
  level(a, b): Y[a, b] not in {b, bi}
  collision: exists a, b in cars. a < b and level(a, b) and X[a, b] not in {b, bi}
initial: X[ego, truck] = b and X[truck, onc] = b and Y[ego, right] = d
invariants:
  road: X[right, left] = eq and Y[right, left] = m and forall c in cars. X[c, right] = d
  lanes: Y[truck, right] = d and Y[onc, left] = d
  verges: Y[ego, right] in {d, f, oi, mi, bi} and Y[ego, left] in {b, m, o, s, d}
  lengths: forall a, b in cars. a < b -> X[a, b] not in {eq, si, di, fi}
  narrow: >
    (level(ego, truck) <-> Y[ego, right] in {d, f, oi}) and Y[ego, truck] != b and
    (level(ego, onc) <-> Y[ego, left] in {o, s, d}) and Y[ego, onc] != bi
transitions:
  no way back: >
    forall a, b in cars. forall r in {b, m, o, s, d, f, oi, mi, bi}.
    once X[a, b] = r and next X[a, b] = r -> X[a, b] = r
