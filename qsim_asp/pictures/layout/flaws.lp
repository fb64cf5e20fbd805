% Flaws: among the true orders of boxes.lp, prefer one that is easy to read. Nothing here rules an order out.
%
% Input   box(T, A, P), pair(P, Q, R)    as in boxes.lp
%         scenery(P)                     box P never moves
%         step(T, U)                     scene U follows scene T
% Output  flaw(F, W)                     the order has the flaw F, of weight W

#defined pair/3.
#defined scenery/1.
#defined step/2.

related(P, Q, R) :- pair(P, Q, R).
related(Q, P, R) :- pair(P, Q, R).
touch(P, Q)      :- related(P, Q, R), R != disjoint.
border(P, Q)     :- related(P, Q, (meet; overlap)).

% Contact at a mere corner is hard to see.
flaw(corner(P, Q), 16) :- border(P, Q), abut(x, P, Q), 1 { abut(y, P, Q); abut(y, Q, P) }.

% An object that is narrower than another in one scene, and not in the next, must change its size.
fits(X, A, B)     :- touch(P, Q), box(T, A, P), box(T, B, Q), within(X, P, Q).
fits(X, A, C)     :- fits(X, A, B), fits(X, B, C), A != C.
narrower(X, A, B) :- touch(P, Q), box(T, A, P), box(T, B, Q), within(X, P, Q), not within(X, Q, P).
flaw(resized(X, A, B), 16) :- narrower(X, A, B), fits(X, B, A).

% Narrower along one axis and wider along the other makes slivers.
flaw(sliver(A, B), 4) :- narrower(x, A, B), narrower(y, B, A).

% A box that spans another looks like a bar across it.
flaw(across(P, Q), 8) :- related(P, Q, overlap), within(x, P, Q), within(y, Q, P).

% A mover passes through a wall of the scenery, not round its corner. Rooms share a whole wall.
clear(P, Q) :- border(P, Q), within(X, P, Q), not flush(X, _, P, Q).
flaw(astride(P, Q), 4) :- border(P, Q), not scenery(P), scenery(Q), not clear(P, Q).
flaw(offset(P, Q), 4)  :- pair(P, Q, meet), not within(_, P, Q), not within(_, Q, P).

% Rooms lie along a corridor, which is the piece of scenery that more others meet.
adjoins(P, Q) :- related(P, Q, meet), scenery(P), scenery(Q).
flaw(overhang(P, Q), 8) :- adjoins(P, Q), #sum { 1, O, q : adjoins(Q, O); -1, O, p : adjoins(P, O) } > 0,
                           not within(_, P, Q).

% Edges that coincide for no reason hide one another.
flaw(hidden(X, I, P, Q), 2) :- pair(P, Q, overlap), flush(X, I, P, Q).
flaw(wedged(P, Q), 2)       :- pair(P, Q, coveredby), 2 { flush(X, I, P, Q) }.

% In a step, the edges of boxes in contact do not leap over one another.
follows(P, Q, P', Q') :- step(T, U), box(T, A, P), box(T, B, Q), box(U, A, P'), box(U, B, Q'), A < B,
                         (P, Q) != (P', Q'), 1 { touch(P, Q); touch(P', Q') }.
leap(X, P, Q, P', Q') :- follows(P, Q, P', Q'), axis(X), side(I), side(J),
                         not upto(X, (P, I), (Q, J)), not upto(X, (Q', J), (P', I)).
leap(X, P, Q, P', Q') :- follows(P, Q, P', Q'), axis(X), side(I), side(J),
                         not upto(X, (Q, J), (P, I)), not upto(X, (P', I), (Q', J)).
flaw(leap(X, P, Q, P', Q'), 1) :- leap(X, P, Q, P', Q').

% Nor do boxes that are apart swap sides.
passes(P, Q, P', Q') :- step(T, U), box(T, A, P), box(T, B, Q), box(U, A, P'), box(U, B, Q'), A != B,
                        related(P, Q, disjoint), related(P', Q', disjoint), (P, Q) != (P', Q').
flaw(swap(X, P, Q, P', Q'), 1) :- passes(P, Q, P', Q'), gap(X, P, Q), gap(X, Q', P').

% Movers reach a piece of scenery from one side, as through its door.
door(Q, X, low)  :- border(P, Q), not scenery(P), scenery(Q), abut(X, P, Q).
door(Q, X, high) :- border(P, Q), not scenery(P), scenery(Q), abut(X, Q, P).
flaw(door(Q, X, I), 1) :- door(Q, X, I).

% A pair that keeps its relation keeps its arrangement.
kept(P, Q, P', Q') :- follows(P, Q, P', Q'), related(P, Q, R), related(P', Q', R).
flaw(shuffle(P, Q, P', Q'), 2) :- kept(P, Q, P', Q'), leap(_, P, Q, P', Q').
flaw(shuffle(P, Q, P', Q'), 2) :- kept(P, Q, P', Q'), flush(X, I, P, Q), not flush(X, I, P', Q').

#minimize { W, F : flaw(F, W) }.
#heuristic flaw(F, W). [W, false]
