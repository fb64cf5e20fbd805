% Cover: a simulation that shows many changes which no earlier one has shown.
%
% The search asks for one such simulation after another, and switches wanted/3 off for what each shows.
%
% Input   seen(E, R, T)     from told.lp
% Output  shows(E, R, S)    in some step, entry E goes from R to S
%         news              it shows a change that is still wanted

#program cover.

shows(E, R, S) :- seen(E, R, T-1), seen(E, S, T), R != S.

#external wanted(E, R, S) : shows(E, R, S). [true]

news :- shows(E, R, S), wanted(E, R, S).

#maximize { 1@1, E, R, S : shows(E, R, S), wanted(E, R, S) }.

#program no_more_changes(n).

% Under --fewest-changes, only the simulations with the least number of changes, n, take part.
:- #count { O, T : changed(O, T); V, T, variable : switched(V, T) } > n.
