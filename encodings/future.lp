% The future operators, unfolded: the truth of every subformula at every stage.
%
% When stage t is grounded, stage t+1 does not exist yet. So we guess what it will bring,
% and the next step holds us to the guess. Nothing is ever grounded again.
%
% Input   next(F, G)   weak_next(F, G)   eventually(F, G)   always(F, G)
%         until(F, G, H)        F is "G until H"
%         last(T)               the simulation ends at stage T
% Output  holds(F, T)           formula F holds at stage T
%         ahead(F, T)           what F looks ahead to holds at stage T+1

#defined next/2.  #defined weak_next/2.  #defined eventually/2.  #defined always/2.  #defined until/3.

#program base.

% A next looks ahead to its operand. The other operators look ahead to themselves.
looks_ahead(F, G) :- next(F, G).
looks_ahead(F, G) :- weak_next(F, G).
looks_ahead(F, F) :- eventually(F, G).
looks_ahead(F, F) :- always(F, G).
looks_ahead(F, F) :- until(F, G, H).

#program step(t).

% Guess, and check the guess of the stage before in both directions.
{ ahead(F, t) } :- looks_ahead(F, G).
:- looks_ahead(F, G),     ahead(F, t-1), not holds(G, t).
:- looks_ahead(F, G), not ahead(F, t-1),     holds(G, t), t > 0.

% G holds at the next stage. At the last there is none, which satisfies only the weak form.
holds(F, t) :- next(F, G),      ahead(F, t).
holds(F, t) :- weak_next(F, G), ahead(F, t).
holds(F, t) :- weak_next(F, G), last(t).

% G holds now, or will hold from the next stage on.
holds(F, t) :- eventually(F, G), holds(G, t).
holds(F, t) :- eventually(F, G), ahead(F, t).

% G holds now, and will hold at every later stage.
holds(F, t) :- always(F, G), holds(G, t), ahead(F, t).
holds(F, t) :- always(F, G), holds(G, t), last(t).

% H holds now, or G bridges the step to the next stage.
holds(F, t) :- until(F, G, H), holds(H, t).
holds(F, t) :- until(F, G, H), holds(G, t), ahead(F, t).

#program check(t).

% Nothing lies ahead of the last stage.
:- looks_ahead(F, G), ahead(F, t), last(t).
