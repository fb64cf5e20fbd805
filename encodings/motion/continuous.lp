% changes: continuous. Galton's dominance: a borderline relation holds at an instant, its neighbours over an interval.
% A step leads either into an instant or out of one, so all its changes go the same way.
%
% Input   rank(Q, R, N)        the more borderline R is, the higher N
%         entry(Q, O, R, T)    at stage T, the objects O stand in relation R

#defined rank/3.  #defined neighbour/3.

#program step(t).

% A change between relations of the same rank counts as both, and is thus ruled out.
up(t)   :- entry(Q, O, R, t-1), neighbour(Q, R, S), R != S, entry(Q, O, S, t), rank(Q, R, M), rank(Q, S, N), M <= N.
down(t) :- entry(Q, O, R, t-1), neighbour(Q, R, S), R != S, entry(Q, O, S, t), rank(Q, R, M), rank(Q, S, N), M >= N.

:- up(t), down(t).
