% Exercise "converse": the relation of A to B decides the relation of B to A.
%
% Given   object(A)
%         pair(Q, A, B)         the order of A and B in which array Q's relation is chosen
%         rel(Q, A, B, R, t)    for that order: at stage t, A stands in relation R to B
%         converse(Q, R, S)     if A stands in R to B, then B stands in S to A
%         identity(Q, R)        every object stands in R to itself
% Define  rel(Q, B, A, S, t)    for the other order, and for each object with itself
%
% A search reads the chosen order only, so it runs even without these rules. The grader reads every order.
%
% Grade it:  qsim-asp exercise grade converse converse.lp

#program step(t).

% 1. Turn each pair round.

% 2. Relate each object to itself.
