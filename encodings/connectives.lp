% Connectives: when a formula without a temporal operator holds. Formulas are numbered.
%
% Input   test(F, Q, A, B, R)    F says that A stands in R to B, or in another relation listed for F
%         negation(F, G)         F is "not G"
%         conjunction(F)         F is the "and" of its conjuncts; with none, it is true
%         conjunct(F, G)
%         disjunct(F, G)         F is the "or" of its disjuncts; with none, it is false
% Output  holds(F, T)            formula F holds at stage T

#defined test/5.  #defined negation/2.  #defined conjunction/1.  #defined conjunct/2.  #defined disjunct/2.

#program step(t).

holds(F, t) :- test(F, Q, A, B, R), rel(Q, A, B, R, t).
holds(F, t) :- negation(F, G),      not holds(G, t).
holds(F, t) :- disjunct(F, G),      holds(G, t).
holds(F, t) :- conjunction(F),      not fails(F, t).

% A conjunction fails with any one of its conjuncts.
fails(F, t) :- conjunct(F, G), not holds(G, t).
