/* The eight puzzle of tests/data/slow/eight.yaml. Breadth-first search finds a shortest way to the failing assertion. */
byte tile[9] = {8, 6, 7, 2, 5, 4, 3, 0, 1};
byte gap = 7;

#define solved (tile[0] == 1 && tile[1] == 2 && tile[2] == 3 && tile[3] == 4 && tile[4] == 5 && tile[5] == 6 && tile[6] == 7 && tile[7] == 8)

inline slide(from) {
    tile[gap] = tile[from];
    gap = from;
    tile[gap] = 0;
    assert(!solved)
}

active proctype puzzle() {
    do
    :: d_step { gap % 3 > 0 -> slide(gap - 1) }
    :: d_step { gap % 3 < 2 -> slide(gap + 1) }
    :: d_step { gap > 2 -> slide(gap - 3) }
    :: d_step { gap < 6 -> slide(gap + 3) }
    od
}
