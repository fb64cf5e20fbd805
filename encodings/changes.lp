% Changes: what differs from the stage before, for pairs and for three objects alike. O is a tuple of objects.
%
% Output  entry(Q, O, R, T)    at stage T, the objects O stand in relation R
%         changed(O, T)        their relation, in some array, differs from that at stage T-1

#defined pair/3.  #defined chosen/6.

#program changes(t).

entry(Q, (A, B),    R, t) :- pair(Q, A, B), rel(Q, A, B, R, t).
entry(Q, (A, B, C), R, t) :- chosen(Q, A, B, C, R, t).

changed(O, t) :- entry(Q, O, R, t), not entry(Q, O, R, t-1), t > 0.
