% Fixed objects keep their relations to one another.
%
% Input   fixed(O)         the objects in the tuple O are all fixed
%         changed(O, T)    their relation changes in the step to stage T

#defined fixed/1.

#program step(t).

:- fixed(O), changed(O, t).
