/* The token ring of tests/data/slow/ring.yaml. From any state, it ends up with a single token for good. */
byte c[6];
bool has_one_token;

/* The first k counters equal the first, and the others are one behind. */
#define behind ((c[0] + 5) % 6)
#define at(j, k) ((j < k && c[j] == c[0]) || (j >= k && c[j] == behind))
#define split(k) (at(1, k) && at(2, k) && at(3, k) && at(4, k) && at(5, k))
#define single (split(1) || split(2) || split(3) || split(4) || split(5) || split(6))
#define copy(i) d_step { c[i] != c[i - 1] -> c[i] = c[i - 1]; has_one_token = single }
#define choose(i) if :: c[i] = 0 :: c[i] = 1 :: c[i] = 2 :: c[i] = 3 :: c[i] = 4 :: c[i] = 5 fi

active proctype ring() {
    atomic { choose(0); choose(1); choose(2); choose(3); choose(4); choose(5); has_one_token = single }
    do
    :: d_step { c[0] == c[5] -> c[0] = (c[0] + 1) % 6; has_one_token = single }
    :: copy(1)
    :: copy(2)
    :: copy(3)
    :: copy(4)
    :: copy(5)
    od
}

ltl settles { <> [] has_one_token }
