% Requirements: at which stages the scenario's formulas must hold.
%
% step(t) and check(t) are grounded together. The search then switches query(t) on, to ask for a simulation
% of t steps. If there is none, it switches query(t) off for good, and grounds the next stage.
%
% Input   initial(F)       F holds at stage 0; this covers the trajectory too
%         invariant(F)     F holds at every stage
%         transition(F)    F holds at every stage but the last
%         goal(F)          F holds at the last stage
%         endless          the simulation loops, so no stage is the last
% Output  last(T)          the simulation ends at stage T

#defined initial/1.  #defined invariant/1.  #defined transition/1.  #defined goal/1.
#defined endless/0.  #defined last/1.

#program step(t).

:- initial(F),   t = 0, not holds(F, t).
:- invariant(F),        not holds(F, t).

% Now that stage t exists, the stage before is not the last.
:- transition(F), t > 0, not holds(F, t-1).

#program check(t).

#external query(t).
last(t) :- query(t), not endless.

:- goal(F), last(t), not holds(F, t).
