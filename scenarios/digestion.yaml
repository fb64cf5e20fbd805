# After Cui, Cohn and Randell (1992). Apt and Brand simplify this example, since their objects cannot appear or vanish.
name: Digestion
description: A vacuole forms round the food, waste replaces the food, and the vacuole goes when the waste is out
calculus: rcc8
objects: [amoeba, food, vacuole, waste]
transient: [food, vacuole, waste]

define:
  within(x, y): Q[x, y] in {inside, coveredby}
  engulfed: Q[food, amoeba] = coveredby
  digesting: Q[food, vacuole] = inside and Q[vacuole, amoeba] = inside
  expelled: Q[waste, amoeba] = meet

initial: Q[food, amoeba] = disjoint and not present(vacuole) and not present(waste)

invariants:
  the amoeba is the largest: forall x in {food, vacuole, waste}. Q[x, amoeba] not in {equal, covers, contains}
  the vacuole is in the amoeba: present(vacuole) -> within(vacuole, amoeba)
  the vacuole holds the food: present(vacuole) and present(food) -> within(food, vacuole)
  the vacuole holds the waste: within(waste, amoeba) -> within(waste, vacuole)

transitions:
  the vacuole forms: not present(vacuole) -> (engulfed <-> next present(vacuole))
  it forms at the membrane: not present(vacuole) and engulfed -> next Q[vacuole, amoeba] = coveredby
  the food lasts until it is digested: next present(food) <-> present(food) and not digesting
  waste takes its place: next present(waste) <-> present(waste) or digesting
  in the vacuole: digesting -> next (Q[waste, vacuole] = inside and Q[vacuole, amoeba] = inside)
  the vacuole goes: present(vacuole) -> (expelled <-> not next present(vacuole))

goal: Q[waste, amoeba] = disjoint and not present(vacuole)
