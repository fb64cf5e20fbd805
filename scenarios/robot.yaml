name: The robot fetches a cup
description: A robot opens a door, grasps a cup, and carries it to another room
calculus: rcc8
objects: [robot, cup, hall, kitchen]
variables:
  door: shut < ajar < open
  holding: boolean
define:
  within(x, room): Q[x, room] in {inside, coveredby}
  in_doorway(x): Q[x, hall] = overlap and Q[x, kitchen] = overlap

initial: Q[robot, hall] = inside and Q[cup, kitchen] = inside and door = shut and not holding
invariants:
  two rooms: Q[hall, kitchen] = meet
  indoors: forall x in {robot, cup}. within(x, hall) or within(x, kitchen) or in_doorway(x) and door = open
  solid: Q[robot, cup] in {disjoint, meet}
  a grip touches: holding -> Q[robot, cup] = meet
transitions:
  the robot works the door: unchanged door or Q[robot, kitchen] = meet and unchanged Q[robot, kitchen]
  the cup moves only if held: holding or unchanged Q[cup, hall] and unchanged Q[cup, kitchen]
  it grasps what it touches: next holding -> Q[robot, cup] = meet
goal: Q[robot, hall] = inside and Q[cup, hall] = inside and not holding
