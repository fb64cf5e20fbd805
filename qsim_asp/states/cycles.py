"""Searches in a directed graph whose nodes are numbers: distances, shortest paths and strongly connected components."""

from collections.abc import Iterable, Sequence

State = int
Successors = Sequence[Sequence[State]]


def predecessors(successors: Successors) -> list[list[State]]:
    """Returns for each state the states from which a step leads to it."""
    found: list[list[State]] = [[] for _ in successors]
    for source, targets in enumerate(successors):
        for target in targets:
            found[target].append(source)
    return found


def distances(sources: Iterable[State], successors: Successors) -> dict[State, int]:
    """Returns the states that the sources reach, each with the fewest steps to it, in breadth-first order."""
    found = dict.fromkeys(sources, 0)
    queue = list(found)
    for state in queue:
        for target in successors[state]:
            if target not in found:
                found[target] = found[state] + 1
                queue.append(target)
    return found


def shortest_path(sources: Iterable[State], successors: Successors, target: State) -> list[State]:
    """Returns the states of a shortest path from one of the sources to the target, which must be reachable."""
    distance, earlier, path = distances(sources, successors), predecessors(successors), [target]
    while steps := distance[path[-1]]:
        path.append(next(state for state in earlier[path[-1]] if distance.get(state) == steps - 1))
    return path[::-1]


def components(successors: Successors) -> list[list[State]]:
    """Returns the strongly connected components, each before all that it leads to. This is Kosaraju's algorithm."""
    finished: list[State] = []
    seen = bytearray(len(successors))
    for root in range(len(successors)):
        stack = [] if seen[root] else [(root, iter(successors[root]))]
        seen[root] = True
        while stack:
            state, targets = stack[-1]
            if (target := next((each for each in targets if not seen[each]), None)) is None:
                finished.append(state)
                stack.pop()
            else:
                seen[target] = True
                stack.append((target, iter(successors[target])))
    earlier, found = predecessors(successors), []
    for root in reversed(finished):
        if seen[root]:
            seen[root] = False
            component = [root]
            for state in component:
                for source in earlier[state]:
                    if seen[source]:
                        seen[source] = False
                        component.append(source)
            found.append(component)
    return found
