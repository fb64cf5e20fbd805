% Directed pairs: where a relation can have several converses, both directions of a pair are chosen, and must agree.
%
% Input   directed(Q, A, B)    pair(Q, A, B) and pair(Q, B, A) are both given
%         converse(Q, R, S)    if A stands in R to B, then B may stand in S to A

#defined directed/3.

#program step(t).

:- directed(Q, A, B), rel(Q, A, B, R, t), not rel(Q, B, A, S, t) : converse(Q, R, S).
