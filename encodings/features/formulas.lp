% Formulas: what connectives.lp, past.lp and future.lp say, in a form whose grounding stays linear in the steps.
%
% Where holds/2 depends on itself through a positive literal, the grounder scans its atoms of all earlier stages at every
% step. Under "not not", it looks one atom up. The meaning is the same, since no formula's truth depends on itself.
%
% The three files cannot serve instead: with them, `solve piano --steps 1000` takes more than six times as long.
% Nor do they say "not not" themselves, since students read them. A test keeps the rules here and there the same.
%
% Input and output are those of the three files, which also explain each rule.

#defined test/5.  #defined negation/2.  #defined conjunction/1.  #defined conjunct/2.  #defined disjunct/2.
#defined previous/2.  #defined weak_previous/2.  #defined once/2.  #defined historically/2.  #defined since/3.
#defined next/2.  #defined weak_next/2.  #defined eventually/2.  #defined always/2.  #defined until/3.

#program base.

looks_ahead(F, G) :- next(F, G).
looks_ahead(F, G) :- weak_next(F, G).
looks_ahead(F, F) :- eventually(F, G).
looks_ahead(F, F) :- always(F, G).
looks_ahead(F, F) :- until(F, G, H).

#program step(t).

% The connectives.
holds(F, t) :- test(F, Q, A, B, R), rel(Q, A, B, R, t).
holds(F, t) :- negation(F, G),      not holds(G, t).
holds(F, t) :- disjunct(F, G),      not not holds(G, t).
holds(F, t) :- conjunction(F),      not fails(F, t).
fails(F, t) :- conjunct(F, G),      not holds(G, t).

% The past.
holds(F, t) :- previous(F, G),      not not holds(G, t-1).
holds(F, t) :- weak_previous(F, G), not not holds(G, t-1).
holds(F, t) :- weak_previous(F, G), t = 0.
holds(F, t) :- once(F, G),          not not holds(G, t).
holds(F, t) :- once(F, G),          not not holds(F, t-1).
holds(F, t) :- historically(F, G),  not not holds(G, t), not not holds(F, t-1).
holds(F, t) :- historically(F, G),  not not holds(G, t), t = 0.
holds(F, t) :- since(F, G, H),      not not holds(H, t).
holds(F, t) :- since(F, G, H),      not not holds(G, t), not not holds(F, t-1).

% The future.
{ ahead(F, t) } :- looks_ahead(F, G).
:- looks_ahead(F, G),     ahead(F, t-1), not holds(G, t).
:- looks_ahead(F, G), not ahead(F, t-1),     holds(G, t), t > 0.

holds(F, t) :- next(F, G),       ahead(F, t).
holds(F, t) :- weak_next(F, G),  ahead(F, t).
holds(F, t) :- weak_next(F, G),  last(t).
holds(F, t) :- eventually(F, G), not not holds(G, t).
holds(F, t) :- eventually(F, G), ahead(F, t).
holds(F, t) :- always(F, G),     not not holds(G, t), ahead(F, t).
holds(F, t) :- always(F, G),     not not holds(G, t), last(t).
holds(F, t) :- until(F, G, H),   not not holds(H, t).
holds(F, t) :- until(F, G, H),   not not holds(G, t), ahead(F, t).

#program check(t).

:- looks_ahead(F, G), ahead(F, t), last(t).
