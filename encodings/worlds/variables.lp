% Variables: at each stage, each variable has exactly one value. V is a name, or a tuple such as (peg, disc1).
%
% Input   variable(V)
%         allowed(V, X, T)    V may have the value X, from stage T on
%         place(V, X, N)      the values of V are ordered, and X is number N
%         test(F, V, X)       formula F says that V has the value X, or another one listed for F
% Output  value(V, X, T)      at stage T, V has the value X

#defined place/3.  #defined test/3.

#program step(t).

% Choose one value for each variable.
{ value(V, X, t) : allowed(V, X, T), T <= t } = 1 :- variable(V).

% An ordered variable comes from the same place or the one beside it, unless it had no value at all.
position(V, N, t) :- value(V, X, t), place(V, X, N).

:- position(V, N, t), t > 0, not value(V, no(value), t-1),
   not position(V, N-1, t-1), not position(V, N, t-1), not position(V, N+1, t-1).

holds(F, t) :- test(F, V, X), value(V, X, t).

#show value/3.
