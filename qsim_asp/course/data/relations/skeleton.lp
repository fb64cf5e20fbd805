% Exercise "relations": at each stage, each pair of objects stands in exactly one relation.
%
% Given   pair(Q, A, B)         array Q relates A to B; only one order of the two is given
%         relation(Q, R)        R is a relation of array Q; a scenario may have several arrays
% Define  rel(Q, A, B, R, t)    at stage t, A stands in relation R to B
%
% Generate every candidate. The other encodings add the converses, and rule out what breaks a law.
%
% Try it:    qsim-asp solve navigation --encoding relations=relations.lp
% Grade it:  qsim-asp exercise grade relations relations.lp

#program step(t).

% This part is grounded once for each stage, with its number in the place of t.
% Write a choice rule here.
