% The past operators. The stage before is already grounded, so each is a plain recurrence.
%
% Input   previous(F, G)   weak_previous(F, G)   once(F, G)   historically(F, G)
%         since(F, G, H)        F is "G since H"
% Output  holds(F, T)           formula F holds at stage T

#defined previous/2.  #defined weak_previous/2.  #defined once/2.  #defined historically/2.  #defined since/3.

#program step(t).

% G held at the stage before. At stage 0 there is none, which satisfies only the weak form.
holds(F, t) :- previous(F, G),      holds(G, t-1).
holds(F, t) :- weak_previous(F, G), holds(G, t-1).
holds(F, t) :- weak_previous(F, G), t = 0.

% G holds now, or had held by the stage before.
holds(F, t) :- once(F, G), holds(G, t).
holds(F, t) :- once(F, G), holds(F, t-1).

% G holds now, and has held at every earlier stage.
holds(F, t) :- historically(F, G), holds(G, t), holds(F, t-1).
holds(F, t) :- historically(F, G), holds(G, t), t = 0.

% H holds now, or G keeps alive what held at the stage before.
holds(F, t) :- since(F, G, H), holds(H, t).
holds(F, t) :- since(F, G, H), holds(G, t), holds(F, t-1).
