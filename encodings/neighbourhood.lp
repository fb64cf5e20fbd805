% Neighbourhood: relations change gradually.
%
% Input   neighbour(Q, R, S)    in array Q, relation R may turn into S in one step, or stay
%         pair(Q, A, B)         the relation of A to B is chosen at each stage
%         rel(Q, A, B, R, T)    at stage T, A stands in relation R to B

#defined pair/3.

#program step(t).

% Each relation comes from a neighbour at the stage before.
:- pair(Q, A, B), rel(Q, A, B, S, t), t > 0, not rel(Q, A, B, R, t-1) : neighbour(Q, R, S).
