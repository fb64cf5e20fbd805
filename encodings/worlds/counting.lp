% Counting: "at least N of these formulas". The compiler says "at most" as: at least the others are false.
%
% Input   at_least(F, N)      F is true when N of its operands are
%         counted(F, G, K)    G stands K times among the operands of F
% Output  holds(F, T)         formula F holds at stage T

#defined at_least/2.  #defined counted/3.

#program step(t).

holds(F, t) :- at_least(F, N), #sum { K, G : counted(F, G, K), holds(G, t) } >= N.
