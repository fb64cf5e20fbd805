% Relations: at each stage, each pair of objects stands in exactly one relation.
%
% Input   pair(Q, A, B)              array Q relates A to B; only one order of the two is given
%         possible(Q, A, B, R, T)    the relation may be R, from stage T on
%         constant(Q, A, B, R)       a pair whose relation is known to be R at every stage
% Output  rel(Q, A, B, R, T)         at stage T, A stands in relation R to B

#defined pair/3.  #defined possible/5.  #defined constant/4.

#program step(t).

% Choose one relation for each pair.
{ rel(Q, A, B, R, t) : possible(Q, A, B, R, T), T <= t } = 1 :- pair(Q, A, B).

% Where pruning has left a single one, there is nothing to choose.
rel(Q, A, B, R, t) :- constant(Q, A, B, R).
