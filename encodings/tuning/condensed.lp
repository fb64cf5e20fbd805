% Composition, condensed: the same table as in composition.lp, in fewer and shorter ground rules.
%
% Many cells of a table say one thing. "A part of a part is a part" speaks for nine cells of RCC8: it excludes
% that A to B and B to C are among the part relations, while A to C is among the others.
%
% Input   triple(Q, A, B, C, K, T)           these objects are a triple of kind K, which can fail from stage T on
%         excluded(K, pattern(X, Y, Z, N))   no such triple has A to B in the set X, B to C in Y, and A to C in Z;
%                                            in the last N stages, the goal is too near for that to happen anyway
%         shape(Q, A, B, K)                  the pair occurs in patterns as all pairs of kind K do:
%         member(K, in(X, R, N))               with the set X, which holds R; N is as in a pattern
%         member(K, all_but(X, R, N))          with the set X, which holds everything but R
%         halves(K, split(X, Y, N))            with X and Y dividing its relations between them
%         apart(K, gap(X, Y))                  with no step leading from X into Y
% Output  among(Q, A, B, X, T)               at stage T, the relation of A to B belongs to X
%
% The nested terms lead the grounder to join the facts first, which is several times faster.

#defined triple/6.  #defined excluded/2.  #defined shape/4.  #defined member/2.  #defined halves/2.  #defined apart/2.

#program step(t).

% Each rule for a stage waits until N more stages follow it, and so is often never grounded at all.
among(Q, A, B, X, t-N) :- shape(Q, A, B, K), member(K, in(X, R, N)),      N <= t,     rel(Q, A, B, R, t-N).
among(Q, A, B, X, t-N) :- shape(Q, A, B, K), member(K, all_but(X, R, N)), N <= t, not rel(Q, A, B, R, t-N).

% The relation lies in one of two halves, and no step crosses a gap.
% Both follow anyway, but saying them spares the solver much search.
:- shape(Q, A, B, K), halves(K, split(X, Y, N)), N <= t, not among(Q, A, B, X, t-N), not among(Q, A, B, Y, t-N).
:- shape(Q, A, B, K), apart(K, gap(X, Y)), T = t-1, among(Q, A, B, X, T), among(Q, A, B, Y, T+1).

% No triple shows an excluded pattern.
:- triple(Q, A, B, C, K, T), excluded(K, pattern(X, Y, Z, N)), T <= t-N,
   among(Q, A, B, X, t-N), among(Q, B, C, Y, t-N), among(Q, A, C, Z, t-N).
