% Entries: one view of binary and ternary relations, for the encodings that treat both alike.
%
% Output  entry(Q, O, R, T)    at stage T, the objects in the tuple O stand in relation R

#defined pair/3.  #defined chosen/6.

#program step(t).

entry(Q, (A, B),    R, t) :- pair(Q, A, B), rel(Q, A, B, R, t).
entry(Q, (A, B, C), R, t) :- chosen(Q, A, B, C, R, t).
