# The phagocytosis example of Apt and Brand, "Constraint-Based Qualitative Simulation" (2005),
# after Cui, Cohn and Randell. Objects cannot appear or vanish, so the food is two regions, nutrient and waste,
# that are equal until the enzyme splits them.
name: Phagocytosis
description: An amoeba takes in food, digests it, and expels the waste
calculus: rcc8
objects: [amoeba, nucleus, enzyme, vacuole, nutrient, waste]

define:
  digesting: >
    Q[nutrient, vacuole] = inside and
    Q[enzyme, nutrient] = overlap and Q[enzyme, waste] = overlap

initial:                            # The food is whole, and outside.
  - Q[amoeba, nutrient] = disjoint
  - Q[amoeba, waste] = disjoint
  - Q[nutrient, waste] = equal

invariants:                         # The anatomy of the amoeba, at every stage.
  - Q[enzyme, amoeba] = inside
  - Q[vacuole, amoeba] in {inside, coveredby}
  - Q[vacuole, enzyme] in {disjoint, meet, overlap, covers}
  - Q[nucleus, vacuole] in {disjoint, meet}
  - Q[nucleus, enzyme] in {disjoint, meet}
  - Q[nucleus, amoeba] = inside

transitions:                        # What one stage demands of the next.
  contact leads to intake: Q[nutrient, amoeba] = meet -> next Q[nutrient, amoeba] = overlap
  food stays in: >
    Q[nutrient, amoeba] in {inside, coveredby, overlap} ->
    next Q[nutrient, amoeba] in {inside, coveredby}
  enzymes split the food: >
    if Q[nutrient, waste] = equal
    then (if digesting
          then next Q[nutrient, waste] = overlap
          else next Q[nutrient, waste] = equal)
    else next Q[nutrient, waste] != equal

goal:                               # The nutrient is absorbed, and the waste is out.
  - Q[amoeba, waste] = disjoint
  - Q[amoeba, nutrient] in {contains, covers}
