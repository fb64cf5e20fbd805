% Exercise "neighbourhood": relations change gradually.
%
% Given   pair(Q, A, B)         array Q relates A to B; only one order of the two is given
%         neighbour(Q, R, S)    in array Q, relation R may turn into S in one step; each R is its own neighbour
%         rel(Q, A, B, R, T)    at stage T, A stands in relation R to B; given for the stages 0 to t
%
% Rule out each step in which a pair jumps to a relation that is no neighbour.
% When stage t is grounded, stage t+1 does not exist yet. And stage 0 has no stage before it.
%
% Try it:    qsim-asp solve navigation --encoding neighbourhood=neighbourhood.lp
% Grade it:  qsim-asp exercise grade neighbourhood neighbourhood.lp

#program step(t).

% Write an integrity constraint here.
