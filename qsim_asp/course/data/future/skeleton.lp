% Exercise "future": when a formula with a future operator holds. F, G and H are the numbers of formulas.
%
% Given   next(F, G)         F is "next G": there is a next stage, and G holds there
%         weak_next(F, G)    F is "weak_next G": if there is a next stage, G holds there
%         eventually(F, G)   F is "eventually G": G holds now, or at some later stage
%         always(F, G)       F is "always G": G holds now, and at every later stage
%         until(F, G, H)     F is "G until H": H holds now or later, and G at every stage before that one
%         holds(G, T)        formula G holds at stage T; given for the operands, at the stages 0 to t
%         last(t)            the simulation ends at stage t; true for one solver call, and then false for good
% Define  holds(F, t)        for the five operators
%
% The mirror image of a past rule does not work. When step(t) is grounded, stage t+1 does not exist, so
% holds(G, t+1) is simply false. Nor may step(t+1) add a rule for holds(F, t): that stage is closed.
% It may add constraints, though. So guess at stage t, and hold the guess to account at stage t+1.
%
% Try it:    qsim-asp solve navigation --encoding future=future.lp
% Grade it:  qsim-asp exercise grade future future.lp

% A scenario need not use every operator. This keeps clingo from warning about those that it lacks.
#defined next/2.  #defined weak_next/2.  #defined eventually/2.  #defined always/2.  #defined until/3.

#program step(t).

% 1. Guess what each formula needs to know about the next stage.

% 2. Check the guesses of stage t-1.

% 3. Derive holds(F, t) from the present stage and the guess.

#program check(t).

% 4. Say what may be guessed at the last stage. These rules stay when the simulation grows, so use last(t).
