% Entries: one view of relations and variables, for the encodings that treat all alike.
%
% Output  entry(Q, O, R, T)    at stage T, the objects in the tuple O stand in relation R;
%                              or, where Q is no(array), the variable O has the value R

#defined pair/3.  #defined chosen/6.  #defined variable/1.  #defined value/3.

#program step(t).

entry(Q, (A, B),    R, t) :- pair(Q, A, B), rel(Q, A, B, R, t).
entry(Q, (A, B, C), R, t) :- chosen(Q, A, B, C, R, t).
entry(no(array), V, X, t) :- variable(V), value(V, X, t).
