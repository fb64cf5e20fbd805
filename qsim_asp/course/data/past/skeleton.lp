% Exercise "past": when a formula with a past operator holds. F, G and H are the numbers of formulas.
%
% Given   previous(F, G)        F is "previous G": there is a stage before, and G held there
%         weak_previous(F, G)   F is "weak_previous G": if there is a stage before, G held there
%         once(F, G)            F is "once G": G holds now, or held at some earlier stage
%         historically(F, G)    F is "historically G": G holds now, and held at every earlier stage
%         since(F, G, H)        F is "G since H": H holds now or held earlier, and G at every stage after that one
%         holds(G, T)           formula G holds at stage T; given for the operands, at the stages 0 to t
% Define  holds(F, t)           for the five operators
%
% Each can be written so that it looks no further back than t-1.
%
% Grade it:  qsim-asp exercise grade past past.lp

% A scenario need not use every operator. This keeps clingo from warning about those that it lacks.
#defined previous/2.  #defined weak_previous/2.  #defined once/2.  #defined historically/2.  #defined since/3.

#program step(t).

% previous is done for you.
holds(F, t) :- previous(F, G), holds(G, t-1).

% weak_previous

% once

% historically

% since
