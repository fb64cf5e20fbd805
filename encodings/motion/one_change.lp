% changes: one. At most one pair changes in a step.
%
% Input   changed(O, T)    the relation of the objects O changes in the step to stage T

#program step(t).

:- 2 { changed(O, t) }.
