"""Counts, lists and samples the simulations of a state graph, over one length or many.

A simulation is a path, so counting is a sum over layers. Under a projection, or for stories, several paths spell the
same word of labels. The subset construction then gives a graph in which each word is one path. Numbering the words by
those sums turns a number into a word, which serves for listing and for uniform sampling alike.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import compress, count, groupby
from typing import NamedTuple

from ..calculi.calculus import mask_of
from ..diagnostics.limits import STATE_GRAPH
from ..language.entries import ValueSet
from ..semantics.simulation import Simulation
from ..solver.listing.packing import Code
from ..solver.options import Lengths
from .cycles import State, Successors, components, distances, predecessors, shortest_path
from .graph import StateGraph

Word = tuple[Code, ...]  # The labels of a simulation's stages, or of a story's events.
Depths = int  # Bit t is set when a state is reached after t steps.


class _Automaton(NamedTuple):
    """A graph whose paths from a start to an accepting node spell different words, from the labels of their nodes."""

    starts: Sequence[int]
    successors: Successors
    accepts: Sequence[int]
    labels: Sequence[Code]


class _Way(NamedTuple):
    """A path, as a list that is linked from its last state backwards."""

    cost: int
    state: State
    before: "_Way | None"


def steps_to_an_end(graph: StateGraph, ends: Iterable[State] | None = None) -> dict[State, int]:
    """Returns the states that lie on some simulation, each with the fewest steps from it to the end of one.

    If `ends` are given, only a simulation that ends in one of those counts.
    """
    endings = compress(count(), graph.can_end) if ends is None else ends
    return distances(endings, predecessors(graph.all_successors()))


class Paths:
    """The simulations of some lengths, told apart by their stages or by their projections, and as stories or not.

    It keeps just the states that lie on such a simulation, under numbers of its own.
    """

    def __init__(
        self,
        graph: StateGraph,
        lengths: Lengths,
        is_projected: bool = False,
        stories: bool = False,
        ends: Iterable[State] | None = None,
    ) -> None:
        """The graph must hold every path of these lengths. `ends` may confine them to some last states."""
        self.graph, self.lengths, self._stories, self._is_plain = graph, lengths, stories, not (is_projected or stories)
        to_an_end, most = steps_to_an_end(graph, ends), math.inf if lengths.last is None else lengths.last
        self._states = [
            state
            for steps, layer in enumerate(graph.layers)
            for state in layer
            if state in to_an_end and steps + to_an_end[state] <= most
        ]
        number, successors = {state: n for n, state in enumerate(self._states)}, graph.all_successors()
        self._starts = [number[state] for state in graph.layers[0] if state in number]
        self._successors = [[number[after] for after in successors[s] if after in number] for s in self._states]
        self._to_an_end = {n: to_an_end[state] for state, n in number.items()}
        self._can_end = [to_an_end[state] == 0 for state in self._states]
        self._labels = graph.labels(self._states, is_projected)
        self._stage = cache(lambda n: graph.stage(self._states[n]))
        self._costs: dict[tuple[State, State], int] = {}

    @cached_property
    def least_steps(self) -> int | None:
        """The least of the lengths that has a simulation, or None if none has."""
        if self.lengths.last is None:
            return min((self._to_an_end[state] for state in self._starts), default=None)
        return next(iter(self._simulations_by_length), None)

    @cached_property
    def cycle(self) -> Simulation | None:
        """If there are infinitely many, a way into a cycle that a simulation can go round any number of times."""
        if self.lengths.last is not None:
            return None
        component_of = {state: n for n, component in enumerate(components(self._successors)) for state in component}
        for state in sorted(self._to_an_end):
            for after in self._successors[state]:
                is_seen = not self._stories or self._labels[after] != self._labels[state]
                if is_seen and component_of[after] == component_of[state]:
                    way_in = shortest_path(self._starts, self._successors, state)
                    way_back = shortest_path([after], self._successors, state)
                    return Simulation(tuple(map(self._stage, way_in + way_back[:-1])), len(way_in) - 1)
        return None

    @cached_property
    def total(self) -> int | float:
        """How many there are: a whole number, or `math.inf`."""
        if self.cycle:
            return math.inf
        if self.lengths.last is not None and not self._stories:
            return sum(self.by_length.values())
        words = self._of_the_graph() if self._is_plain else self._words
        counts = _counts(words)
        return sum(counts[start] for start in words.starts)

    @cached_property
    def by_length(self) -> Mapping[int, int]:
        """The count for each length that has a simulation. It needs a last length, and does not go with stories."""
        return self._simulations_by_length if self._is_plain else self._by_length(self._words, {})

    @cached_property
    def _simulations_by_length(self) -> dict[int, int]:
        return self._by_length(self._of_the_graph(), self._to_an_end)

    def steps_for_a_cover(self) -> int:
        """Returns a length, up to which the simulations together take every step that any one does."""
        assert self.least_steps is not None
        if self.lengths.last is not None:
            return self.lengths.last
        from_a_start = distances(self._starts, self._successors)
        through = (
            steps + 1 + self._to_an_end[after] for s, steps in from_a_start.items() for after in self._successors[s]
        )
        return max(through, default=self.least_steps)

    def domains(self, steps: int) -> list[list[ValueSet]]:
        """Returns, for each stage and each entry of the projection's signature, its values in the paths of a length."""
        viable, layer, found = self._viable_depths(1 << steps, tick=1), set(self._starts), []
        for stage in range(steps + 1):
            layer = {state for state in layer if viable[state] >> stage & 1}
            rows = (self.graph.values(self._states[state]) for state in layer)
            found.append([mask_of(set(values)) for values in zip(*rows, strict=True)])
            layer = {after for state in layer for after in self._successors[state]}
        return found

    def listed(self) -> Iterator[Simulation]:
        """Yields each once, the shorter first. The very first is calm, and a story comes as a shortest simulation."""
        if self.least_steps is None:
            return
        calm = self._cheapest_path(None, self.least_steps)
        yield self._simulation(calm)
        labels = [self._labels[state] for state in calm]
        calm_word = tuple(label for label, _ in groupby(labels)) if self._stories else tuple(labels)
        listed = 1
        for steps in count(self.least_steps):
            if listed == self.total:
                return
            words = self._determinised(Lengths(self.lengths.first if self._stories else steps, steps), only_new=True)
            counts = _counts(words)
            for number in range(sum(counts[start] for start in words.starts)):
                if (word := _word(words, counts, number)) != calm_word:
                    listed += 1
                    yield self._simulation(self._cheapest_path(word, steps))

    def sampled(self, size: int, seed: int) -> list[Simulation]:
        """Returns so many different ones, each as likely as any other, the shorter first. The total must be finite."""
        counts, dice = _counts(self._words), random.Random(seed)
        total = sum(counts[start] for start in self._words.starts)
        numbers = set(dice.sample(range(total), min(size, total))) if total <= 2 * size else set()
        while len(numbers) < min(size, total):
            numbers.add(dice.randrange(total))
        paths = (self._cheapest_path(_word(self._words, counts, n), self.lengths.first) for n in sorted(numbers))
        return [self._simulation(path) for path in sorted(paths, key=len)]

    def _simulation(self, path: Iterable[State]) -> Simulation:
        return Simulation(tuple(map(self._stage, path)))

    def _of_the_graph(self) -> _Automaton:
        return _Automaton(self._starts, self._successors, self._can_end, self._labels)

    def _by_length(self, automaton: _Automaton, to_an_end: Mapping[int, int]) -> dict[int, int]:
        """Returns the number of accepted paths of each length that has some, by a sum over layers.

        `to_an_end` may give the fewest steps from a node to an accepting one. A path that cannot end in time is cut.
        """
        assert self.lengths.last is not None
        found = {}
        layer: dict[int, int] = dict.fromkeys(automaton.starts, 1)
        for steps in range(self.lengths.last + 1):
            self.graph.monitor.remaining()
            ending = sum(paths for node, paths in layer.items() if automaton.accepts[node])
            if ending and steps >= self.lengths.first:
                found[steps] = ending
            earlier, layer = layer, defaultdict(int)
            for node, paths in earlier.items():
                if steps + to_an_end.get(node, 0) <= self.lengths.last:
                    for after in automaton.successors[node]:
                        layer[after] += paths
            if not layer:
                break
        return found

    @cached_property
    def _words(self) -> _Automaton:
        return self._determinised(self.lengths, only_new=False)

    def _determinised(self, lengths: Lengths, only_new: bool) -> _Automaton:
        """Returns the automaton of the words that simulations of these lengths spell. It has no cycle.

        A node is the set of states that a word leads to, each with the numbers of steps after which it does so. With
        `only_new`, a word is accepted only if no simulation shorter than the last length spells it.
        """
        labels, successors, can_end = self._labels, self._successors, self._can_end
        # Without a last length, the steps need not be counted.
        tick = 0 if lengths.last is None else 1
        wanted = 1 if lengths.last is None else (2 << lengths.last) - (1 << lengths.first)
        viable = self._viable_depths(wanted, tick)

        def with_pauses(depths: dict[State, Depths]) -> dict[State, Depths]:
            waiting = list(depths) if self._stories else []
            for state in waiting:
                for after in successors[state]:
                    new = depths[state] << tick & viable[after] & ~depths.get(after, 0)
                    if new and labels[after] == labels[state]:
                        depths[after] = depths.get(after, 0) | new
                        waiting.append(after)
            return depths

        numbers: dict[frozenset[tuple[State, Depths]], int] = {}
        queue: list[dict[State, Depths]] = []

        def nodes(arrivals: Iterable[tuple[State, Depths]]) -> list[int]:
            """Returns one node for each label among the states arrived at, in the order of the labels."""
            groups: dict[Code, dict[State, Depths]] = {}
            for state, depths in arrivals:
                if depths := depths & viable[state]:
                    group = groups.setdefault(labels[state], {})
                    group[state] = group.get(state, 0) | depths
            found = []
            for label in sorted(groups):
                node = with_pauses(groups[label])
                found.append(numbers.setdefault(frozenset(node.items()), len(queue)))
                if found[-1] == len(queue):
                    queue.append(node)
            return found

        starts, edges, accepts, own_labels, size = nodes((state, 1) for state in self._starts), [], [], [], 0
        for node in queue:
            self.graph.monitor.remaining()
            own_labels.append(label := labels[next(iter(node))])
            steps = ((after, depths << tick) for state, depths in node.items() for after in successors[state])
            edges.append(nodes(step for step in steps if not (self._stories and labels[step[0]] == label)))
            endings = 0
            for state, depths in node.items():
                endings |= depths & wanted if can_end[state] else 0
            accepts.append(endings == 1 << (lengths.last or 0) if only_new else endings != 0)
            if (size := size + len(node) + len(edges[-1])) > STATE_GRAPH.value:
                raise STATE_GRAPH.reached("the graph of the different beginnings")
        return _Automaton(starts, edges, accepts, own_labels)

    def _viable_depths(self, wanted: Depths, tick: int) -> list[Depths]:
        """Returns for each state the numbers of steps after which it can still lead to an end at a wanted length."""
        viable = [wanted if can_end else 0 for can_end in self._can_end]
        earlier, changed = predecessors(self._successors), {state for state, depths in enumerate(viable) if depths}
        while changed:
            self.graph.monitor.remaining()
            targets, changed = changed, set()
            for target in targets:
                for state in earlier[target]:
                    if viable[target] >> tick & ~viable[state]:
                        viable[state] |= viable[target] >> tick
                        changed.add(state)
        return viable

    def _cheapest_path(self, word: Word | None, fewest_steps: int) -> list[State]:
        """Returns a shortest path of at least so many steps that spells the word, and of those one with fewest changes.

        With None for the word, any path of just so many steps will do.
        A node of the search is a state, with its place in the word.
        """
        labels, end = self._labels, 0 if word is None else len(word) - 1

        def places(place: int, state: State) -> int | None:
            if word is None or (self._stories and labels[state] == word[place]):
                return place
            return place + 1 if place < end and labels[state] == word[place + 1] else None

        best = {(s, 0): _Way(0, s, None) for s in self._starts if word is None or labels[s] == word[0]}
        for steps in count():
            ended = [way for (state, place), way in best.items() if place == end and self._can_end[state]]
            if ended and steps >= fewest_steps:
                break
            assert best, "some path spells the word"
            self.graph.monitor.remaining()
            earlier, best = best, {}
            for (state, place), way in earlier.items():
                for after in self._successors[state]:
                    is_too_far = word is None and steps + 1 + self._to_an_end[after] > fewest_steps
                    if not is_too_far and (next_place := places(place, after)) is not None:
                        cost = way.cost + self._cost(state, after)
                        if (after, next_place) not in best or cost < best[after, next_place].cost:
                            best[after, next_place] = _Way(cost, after, way)
        ways = [min(ended, key=lambda way: way.cost)]
        while ways[-1].before:
            ways.append(ways[-1].before)
        return [way.state for way in reversed(ways)]

    def _cost(self, state: State, after: State) -> int:
        """Returns the weight of a step. Fewer changes weigh less, and so do the same changes in fewer arrays."""
        if (state, after) not in self._costs:
            before, later = self._stage(state), self._stage(after)
            self._costs[state, after] = (Simulation((before, later)).changes << 32) + len(before.changes(later))
        return self._costs[state, after]


def _counts(automaton: _Automaton) -> list[int]:
    """Returns for each node the number of accepted paths from it. No cycle may lie on such a path."""
    counts = [0] * len(automaton.successors)
    for component in reversed(components(automaton.successors)):
        for node in component:
            counts[node] = (1 if automaton.accepts[node] else 0) + sum(counts[s] for s in automaton.successors[node])
    return counts


def _word(automaton: _Automaton, counts: Sequence[int], number: int) -> Word:
    """Returns the accepted word with this number, from 0, in lexicographic order."""
    word, options = [], automaton.starts
    while True:
        for node in options:
            if number < counts[node]:
                break
            number -= counts[node]
        word.append(automaton.labels[node])
        if automaton.accepts[node]:
            if number == 0:
                return tuple(word)
            number -= 1
        options = automaton.successors[node]
