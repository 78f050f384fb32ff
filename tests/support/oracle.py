"""Safety and cut paths straight from their definitions. Slow, and shares nothing with cutpaths.

A walk is ``(first node, tuple of arc numbers)``. The walks that avoid it are the
walks of the graph's product with its string-matching automaton.
"""

from functools import cache


def reachable(successors, sources):
    found, stack = set(sources), list(sources)
    while stack:
        for node in successors[stack.pop()]:
            if node not in found:
                found.add(node)
                stack.append(node)
    return found


def components_of(nodes, arcs):
    """Each node's strong component, as a set, by searching both ways."""
    forward, backward = {v: [] for v in nodes}, {v: [] for v in nodes}
    for tail, head in arcs:
        forward[tail].append(head)
        backward[head].append(tail)
    component = {}
    for node in nodes:
        if node not in component:
            members = frozenset(reachable(forward, [node]) & reachable(backward, [node]))
            component.update(dict.fromkeys(members, members))
    return component


def open_ends(n, arcs, starts=(), ends=()):
    """The nodes at which linear molecules may start, and end."""
    component = components_of(range(n), arcs)
    may_start, may_end = set(starts), set(ends)
    for members in set(component.values()):
        entered = any(h in members and t not in members for t, h in arcs)
        left = any(t in members and h not in members for t, h in arcs)
        alone = not entered and not left
        if (left and not entered) or (alone and members & set(ends) and not members & set(starts)):
            may_start |= members
        if (entered and not left) or (alone and members & set(starts) and not members & set(ends)):
            may_end |= members
    return may_start, may_end


class Oracle:
    def __init__(self, n, arcs, starts=(), ends=()):
        self.n, self.arcs = n, list(arcs)
        may_start, may_end = open_ends(n, arcs, starts, ends)
        self.all_arcs = [
            *arcs,
            *((n, node) for node in may_start),
            *((node, n) for node in may_end),
            (n, n),
        ]
        self.component = components_of(range(n + 1), self.all_arcs)
        self.own_component = components_of(range(n), arcs)
        self.out = {v: [] for v in range(n + 1)}
        for number, (tail, _) in enumerate(self.all_arcs):
            self.out[tail].append(number)
        self.avoiding = cache(self._avoiding)

    def nodes_of(self, walk):
        return (walk[0], *(self.arcs[arc][1] for arc in walk[1]))

    def product(self, pattern, nodes, arc_count):
        """The states (node, arcs matched), and the moves that do not complete the pattern."""
        states = [(v, 0) for v in nodes]
        states += [(self.arcs[arc][1], k + 1) for k, arc in enumerate(pattern[:-1])]
        moves = []
        for node, matched in states:
            for arc in self.out[node]:
                if arc >= arc_count:
                    continue
                seen = (*pattern[:matched], arc)
                while seen != pattern[: len(seen)]:
                    seen = seen[1:]
                if seen != pattern:
                    moves.append(((node, matched), (self.all_arcs[arc][1], len(seen)), arc))
        return states, moves

    def _avoiding(self, pattern):
        """For each cyclic component of the product, the arcs that its closed walks take."""
        nodes = self.component[self.arcs[pattern[0]][0]]
        states, moves = self.product(pattern, nodes, len(self.all_arcs))
        component = components_of(states, [move[:2] for move in moves])
        taken = {}
        for source, target, arc in moves:
            if component[source] is component[target]:
                taken.setdefault(component[source], set()).add(arc)
        return list(taken.values())

    def is_safe(self, walk, cover, multi):
        first, pattern = walk
        if not pattern:
            return True
        nodes, groups = self.component[first], self.avoiding(pattern)
        if multi:
            groups = [set().union(*groups)]
        if cover == "arcs":
            needed = {arc for arc, (tail, _) in enumerate(self.arcs) if tail in nodes}
            return not any(needed <= group for group in groups)
        return not any(nodes <= {self.all_arcs[arc][0] for arc in group} for group in groups)

    def is_cut_path(self, walk):
        first, pattern = walk
        if not pattern:
            return True
        last = self.arcs[pattern[-1]][1]
        if last not in self.own_component[first]:
            return False
        states, moves = self.product(pattern, range(self.n), len(self.arcs))
        successors = {state: [] for state in states}
        for source, target, _ in moves:
            successors[source].append(target)
        return all(node != last for node, _ in reachable(successors, [(first, 0)]))

    def cycles(self):
        """The components that are one cycle, each once round from its least node."""
        found = []
        for members in set(self.component.values()) - {self.component[self.n]}:
            if all(len(self.out[node]) == 1 for node in members):
                node, arcs = min(members), []
                for _ in members:
                    arcs.append(self.out[node][0])
                    node = self.arcs[arcs[-1]][1]
                found.append((node, tuple(arcs)))
        return found

    def maximal(self, holds, nodes):
        """The maximal walks from `nodes` with a property that subwalks inherit."""
        level, result = {(node, ()) for node in nodes}, set()
        while level:
            longer = {
                (first, (*arcs, arc))
                for first, arcs in level
                for arc in self.out[self.nodes_of((first, arcs))[-1]]
                if arc < len(self.arcs) and holds((first, (*arcs, arc)))
            }
            level -= {(first, arcs[:-1]) for first, arcs in longer}
            level -= {(self.arcs[arcs[0]][1], arcs[1:]) for _, arcs in longer}
            result |= level
            level = longer
        return result

    def with_cycles(self, holds):
        cycles = self.cycles()
        nodes = set(range(self.n)).difference(*(self.nodes_of(cycle) for cycle in cycles))
        return self.maximal(holds, nodes) | set(cycles)

    def maximal_safe(self, cover, multi):
        return self.with_cycles(lambda walk: self.is_safe(walk, cover, multi))

    def maximal_cut_paths(self):
        return {walk for walk in self.maximal(self.is_cut_path, range(self.n)) if walk[1]}

    def branches(self, arc):
        """Whether the arc leaves a split, and whether it enters a join."""
        tail, head = self.arcs[arc]
        return len(self.out[tail]) > 1, sum(h == head for _, h in self.all_arcs) > 1

    def maximal_simple(self, cover):
        def is_simple(walk):
            kinds = [self.branches(arc) for arc in walk[1]]
            gap = cover == "arcs"
            return not any(
                join and split for i, (_, join) in enumerate(kinds) for split, _ in kinds[i + gap :]
            )

        return self.with_cycles(is_simple)

    def unitigs(self, cover):
        def has_no_branch(walk):
            kinds = [branch for arc in walk[1] for branch in self.branches(arc)]
            if cover == "nodes":
                return not any(kinds)
            return not any(kinds[1:-1])

        return self.with_cycles(has_no_branch)
