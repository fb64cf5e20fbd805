% Condensed: what relations.lp, neighbourhood.lp and composition.lp say, in far fewer and shorter ground rules.
%
% A feature is a set of relations, such as "is a part of". A few features tell all the relations apart, so we choose
% features, and derive the relation. "A part of a part is a part" then speaks for nine cells of RCC8's table.
% W, X, Y and Z are features. The pairs of one kind K can have the same relations at the same stages.
%
% Input   constant(Q, A, B, R)                  the pair's relation is R at every stage
%         kind(Q, A, B, K)                      any other pair is of a kind K, which
%         absent(K, T), may_vanish(K, T)          has no value before stage T; may lack one from stage T on
%         certain(K, until(X, T))                 has X before stage T
%         undecided(K, either(X, Y, T))           has X or else its opposite Y, from stage T on
%         clash(K, both(X, Y))                    never has both
%         described(K, is(R, W, X, Y, Z, T))      has R, from stage T on, when it has none of these four
%         barred(K, none(W, X, Y, Z, T))          has one of these four, before stage T
%         gap(K, step(X, Y))                      takes no step from X into Y
%         too_far(K, step(R, Y))                  takes no step from R into Y
%         no_neighbour(K, step(R, S))             takes no step from R to S
%         conflict(Q, A, B, X, C, D, Y)         given the constant pairs, A to B in X rules out C to D in Y
%         triple(Q, A, B, C, K, T)              these objects are a triple of kind K, which can fail from stage T on
%         excluded(K, pattern(X, Y, Z))         no such triple has A to B in X, B to C in Y, and A to C in Z
% Output  among(Q, A, B, X, T)                  at stage T, the relation of A to B has the feature X
%         rel(Q, A, B, R, T)                    it is R
%
% The nested terms, and the "not" in a description, lead the grounder to join the facts first. That is much faster.

#defined constant/4.  #defined kind/4.  #defined absent/2.  #defined may_vanish/2.  #defined certain/2.
#defined undecided/2.  #defined clash/2.  #defined described/2.  #defined barred/2.  #defined gap/2.  #defined too_far/2.
#defined no_neighbour/2.  #defined conflict/7.  #defined triple/6.  #defined excluded/2.

#program step(t).

% A pair without a value has no features.
void(Q, A, B, t)           :- kind(Q, A, B, K), absent(K, T),     t < T.
{ void(Q, A, B, t) }       :- kind(Q, A, B, K), may_vanish(K, T), T <= t.
valued(Q, A, B, K, t)      :- kind(Q, A, B, K), not void(Q, A, B, t).
rel(Q, A, B, no(value), t) :- void(Q, A, B, t).

% Choose the features of each other pair, so that they describe a relation which it may have.
among(Q, A, B, X, t)     :- valued(Q, A, B, K, t), certain(K, until(X, T)), t < T.
{ among(Q, A, B, X, t) } :- valued(Q, A, B, K, t), undecided(K, either(X, Y, T)), T <= t.
among(Q, A, B, Y, t)     :- valued(Q, A, B, K, t), undecided(K, either(X, Y, T)), T <= t, not among(Q, A, B, X, t).

:- kind(Q, A, B, K), clash(K, both(X, Y)), among(Q, A, B, X, t), among(Q, A, B, Y, t).
:- valued(Q, A, B, K, t), barred(K, none(W, X, Y, Z, T)), t < T,
   not among(Q, A, B, W, t), not among(Q, A, B, X, t), not among(Q, A, B, Y, t), not among(Q, A, B, Z, t).

rel(Q, A, B, R, t) :- constant(Q, A, B, R).
rel(Q, A, B, R, t) :- valued(Q, A, B, K, t), described(K, is(R, W, X, Y, Z, T)), T <= t,
   not among(Q, A, B, W, t), not among(Q, A, B, X, t), not among(Q, A, B, Y, t), not among(Q, A, B, Z, t).

% Relations change gradually.
:- kind(Q, A, B, K), gap(K, step(X, Y)),          among(Q, A, B, X, t-1), among(Q, A, B, Y, t).
:- kind(Q, A, B, K), too_far(K, step(R, Y)),      rel(Q, A, B, R, t-1),   among(Q, A, B, Y, t).
:- kind(Q, A, B, K), no_neighbour(K, step(R, S)), rel(Q, A, B, R, t-1),   rel(Q, A, B, S, t).

% No three objects show a pattern that the table excludes.
:- conflict(Q, A, B, X, C, D, Y), among(Q, A, B, X, t), among(Q, C, D, Y, t).
:- triple(Q, A, B, C, K, T), T <= t, excluded(K, pattern(X, Y, Z)),
   among(Q, A, B, X, t), among(Q, B, C, Y, t), among(Q, A, C, Z, t).

#program changes(t).

% A pair changes just when one of its features turns into its opposite.
changed((A, B), t) :- kind(Q, A, B, K), undecided(K, either(X, Y, T)), among(Q, A, B, X, t-1), among(Q, A, B, Y, t).
changed((A, B), t) :- kind(Q, A, B, K), undecided(K, either(X, Y, T)), among(Q, A, B, Y, t-1), among(Q, A, B, X, t).
