% Exercise "composition": the relations of A to B and of B to C limit the relation of A to C.
%
% Given   object(A)
%         relation(Q, R)            R is a relation of array Q
%         composition(Q, R, S, U)   if A stands in R to B, and B in S to C, then A may stand in U to C
%         rel(Q, A, B, R, t)        at stage t, A stands in relation R to B; given for every order
%
% Rule out each stage in which three objects disagree with the table. One R and S often have several U:
% any of them will do. To see a table:  qsim-asp calculus point
%
% Try it:    qsim-asp solve navigation --encoding composition=composition.lp
% Grade it:  qsim-asp exercise grade composition composition.lp

#program step(t).

% Write an integrity constraint here.
