% Composition, condensed: the same table as in composition.lp, in fewer and shorter ground rules.
%
% Many cells of a table say one thing. "A part of a part is a part" covers nine cells of RCC8: it excludes
% that A to B and B to C are among the part relations while A to C is among the others.
%
% Input   member(Q, X, R)               relation R belongs to the set X
%         split(Q, A, B, X, Y)          the sets X and Y divide the relations that the pair can have
%         excluded(K, X, Y, Z)          no triple of kind K has A to B in X, B to C in Y, and A to C in Z
%         triple(Q, A, B, C, K, T, N)   a triple of kind K can fail from stage T on, but not in the last N stages
% Output  among(Q, A, B, X, T)          at stage T, the relation of A to B belongs to X

#defined member/3.  #defined split/5.  #defined excluded/4.  #defined triple/7.

#program base.

side(Q, A, B, X) :- split(Q, A, B, X, _).
side(Q, A, B, Y) :- split(Q, A, B, _, Y).

#program step(t).

among(Q, A, B, X, t) :- side(Q, A, B, X), member(Q, X, R), rel(Q, A, B, R, t).

% The relation lies on one side of each split. That follows anyway, but saying it spares the solver much search.
:- split(Q, A, B, X, Y), not among(Q, A, B, X, t), not among(Q, A, B, Y, t).

% No triple shows an excluded pattern. Close to the goal, the relations may be so confined that it cannot;
% so the rule for a stage is grounded only once N more stages follow it, and often never.
:- triple(Q, A, B, C, K, T, N), T <= t-N, excluded(K, X, Y, Z),
   among(Q, A, B, X, t-N), among(Q, B, C, Y, t-N), among(Q, A, C, Z, t-N).
