% Changes: what differs from the stage before. O is a tuple of two objects, or of three.
%
% Only some searches need this at every stage. The others ground it once the length is known.
%
% Output  changed(O, T)    the relation of the objects O, in some array, differs from that at stage T-1

#defined pair/3.  #defined chosen/6.

#program changes(t).

changed((A, B),    t) :- pair(Q, A, B), rel(Q, A, B, R, t), not rel(Q, A, B, R, t-1),       t > 0.
changed((A, B, C), t) :- chosen(Q, A, B, C, R, t),          not chosen(Q, A, B, C, R, t-1), t > 0.
