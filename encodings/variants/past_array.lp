% The past operators in the array translation: a "once" or "since" names the stage of its witness.
%
% As in future_array.lp, holds(F, T) is only true of a true formula, but a true formula may go without it.
%
% Input   previous(F, G)   weak_previous(F, G)   once(F, G)   historically(F, G)
%         since(F, G, H)        F is "G since H"
% Output  holds(F, T)           formula F is shown to hold at stage T
%         past_witness(F, T)    T is a stage at which F's target held, and that F relies on

#defined previous/2.  #defined weak_previous/2.  #defined once/2.  #defined historically/2.  #defined since/3.
#defined past_witness/2.

#program step(t).

% A stage at which the target holds may be named as a witness.
{ past_witness(F, t) } :- once(F, G),     holds(G, t).
{ past_witness(F, t) } :- since(F, G, H), holds(H, t).

% A witness serves from its own stage on: for ever, or as long as the first operand of a "since" lasts.
holds(F, t) :- past_witness(F, t).
holds(F, t) :- once(F, G),     holds(F, t-1).
holds(F, t) :- since(F, G, H), holds(F, t-1), holds(G, t).

% The other operators need no witness, and are unfolded as in past.lp.
holds(F, t) :- previous(F, G),      holds(G, t-1).
holds(F, t) :- weak_previous(F, G), holds(G, t-1).
holds(F, t) :- weak_previous(F, G), t = 0.
holds(F, t) :- historically(F, G),  holds(G, t), holds(F, t-1).
holds(F, t) :- historically(F, G),  holds(G, t), t = 0.
