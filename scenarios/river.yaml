name: Wolf, goat and cabbage
description: A farmer ferries three things across a river, one at a time
objects: [farmer, wolf, goat, cabbage]
groups:
  cargo: [wolf, goat, cabbage]
variables:
  bank[objects]: [near, far]

initial: forall x in objects. bank[x] = near
invariants:
  nothing is eaten: bank[goat] = bank[wolf] or bank[goat] = bank[cabbage] -> bank[goat] = bank[farmer]
transitions:
  the farmer rows: not unchanged bank[farmer]
  cargo needs the boat: forall x in cargo. bank[x] != bank[farmer] -> unchanged bank[x]
  one passenger: at most 1 x in cargo. not unchanged bank[x]
goal: forall x in objects. bank[x] = far
