% Composition: the relations of A to B and of B to C limit the relation of A to C.
%
% Input   relation(Q, R)            R is a relation of array Q
%         composition(Q, R, S, U)   if A stands in R to B, and B in S to C, then A may stand in U to C
%         triple(Q, A, B, C, T)     these objects must agree with the table, from stage T on
%         rel(Q, A, B, R, T)        at stage T, A stands in relation R to B

#defined triple/5.  #defined composition/4.

#program base.

% A cell of the table that allows every relation can never fail.
restrictive(Q, R, S) :- triple(Q, _, _, _, _), relation(Q, R), relation(Q, S), relation(Q, U), not composition(Q, R, S, U).

#program step(t).

% The third relation is one of those in the cell of the first two.
:- triple(Q, A, B, C, T), T <= t,
   rel(Q, A, B, R, t), rel(Q, B, C, S, t), restrictive(Q, R, S),
   not rel(Q, A, C, U, t) : composition(Q, R, S, U).
