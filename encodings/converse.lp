% Converse: the relation of A to B decides the relation of B to A.
%
% Input   converse(Q, R, S)      if A stands in R to B, then B stands in S to A
%         identity(Q, R)         every object stands in R to itself
%         mirrored(Q, A, B)      the relation of B to A is wanted; without pruning, every one is
%         rel(Q, A, B, R, T)     for the order of A and B in which the relation was chosen
% Output  rel(Q, B, A, S, T)     for the other order, and for an object with itself

#defined mirrored/3.  #defined identity/2.

#program step(t).

% Turning a pair round turns its relation into the converse.
rel(Q, B, A, S, t) :- mirrored(Q, A, B), A != B, rel(Q, A, B, R, t), converse(Q, R, S).

% An object is identical to itself.
rel(Q, A, A, R, t) :- mirrored(Q, A, A), identity(Q, R).
