% Calm: once the length is known, prefer that nothing changes. Neither part rules out a simulation.
%
% Input   changed(O, T)    the relation of the objects O changes in the step to stage T

#program calm.

% Decide every change first, and against it. No change of the answer can then be left out.
#heuristic changed(O, T). [1, false]

#program fewest_changes.

#minimize { 1, O, T : changed(O, T) }.
