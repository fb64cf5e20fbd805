% Neighbourhood: relations change gradually.
%
% Input   neighbour(Q, R, S)    in array Q, relation R may turn into S in one step, or stay
%         pair(Q, A, B)         the relation of A to B is chosen at each stage
%         rel(Q, A, B, R, T)    at stage T, A stands in relation R to B
%
% One constraint with a conditional literal takes longer to ground. One without in_reach leads to more conflicts.

#defined pair/3.  #defined neighbour/3.

#program step(t).

% A pair can reach the neighbours of its relation at the stage before, and nothing else.
in_reach(Q, A, B, S, t) :- pair(Q, A, B), rel(Q, A, B, R, t-1), neighbour(Q, R, S).

:- pair(Q, A, B), rel(Q, A, B, S, t), t > 0, not in_reach(Q, A, B, S, t).
