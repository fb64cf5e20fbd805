% Non-circularity: no stage occurs twice.
%
% Input   entry(Q, O, R, T)    from entries.lp: at stage T, the entry O of Q is R
%         closes(T)            stage T only shows where a loop returns to

#defined closes/1.

#program step(t).

differs(T, t) :- entry(Q, O, R, t), T = 0..t-1, not entry(Q, O, R, T).

:- T = 0..t-1, not differs(T, t), not closes(t).
