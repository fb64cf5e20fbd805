# The piano movers problem of Apt and Brand, "Constraint-Based Qualitative Simulation" (2005).
# Three rooms open onto one corridor. The piano and the table must swap rooms, but cannot pass each other.
name: Piano movers
description: A piano and a table swap rooms through a narrow corridor
calculus: rcc8                      # Regions: disjoint, meet, overlap, inside, ...
objects: [bedroom, corridor, living, study, piano, table]

groups:                             # What forall and exists range over.
  spaces: [bedroom, corridor, living, study]
  furniture: [piano, table]

define:                             # A name for a formula that is used twice.
  floor_plan: >
    Q[bedroom, living] = disjoint and Q[bedroom, study] = disjoint and
    Q[living, study] = disjoint and
    forall r in {bedroom, living, study}. Q[corridor, r] = meet

initial:
  - floor_plan
  - Q[piano, study] = inside
  - Q[table, living] = inside

transitions:                        # The paper's way to say that something never changes.
  walls stay put: floor_plan -> next always floor_plan

invariants:                         # These hold at every stage.
  nothing fills a space: forall s in spaces. forall o in furniture. Q[o, s] != equal
  a space holds one piece: >
    forall s in spaces.
    not (Q[piano, s] in {inside, coveredby} and Q[table, s] in {inside, coveredby})
  the pieces never touch: Q[piano, table] = disjoint

  # Without the next four, furniture passes through walls: see piano-draft.
  one piece at a space's edge: >
    forall s in spaces.
    not (Q[s, piano] in {overlap, meet} and Q[s, table] in {overlap, meet})
  not through the walls: >
    forall s in spaces. forall o in furniture. Q[s, o] = overlap ->
    exists t in spaces. Q[t, o] = overlap and Q[s, t] = meet
  no touching in a doorway: >
    forall s in spaces. forall o in furniture. Q[s, o] = overlap ->
    forall t in spaces. Q[t, o] != meet
  touch one space at a time: >
    forall s, t in spaces. forall o in furniture.
    Q[s, o] = meet and Q[t, o] = meet -> Q[s, t] = equal

goal:                               # This holds at the last stage.
  - Q[piano, living] = inside
  - Q[table, study] = inside
