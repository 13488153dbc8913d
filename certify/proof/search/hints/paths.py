"""Sending each negative edge of a signed graph along short paths of its positive ones, greedily.

The amounts are exact, so this can settle a tie. It succeeds mostly where few paths compete.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from certify.proof.kernel.cuts.detours import Detours
from certify.proof.kernel.quotients import from_flint
from certify.proof.kernel.signed import Signed, exact_weights

# The search gives up after looking at this many edges, and this many more for each in the graph.
_VISITS, _VISITS_PER_EDGE = 100_000, 30


def greedy_detours(form: Signed, tick: Callable[[], None]) -> Detours | None:
    """Return triangles that leave no negative weight, or None if the room or the patience ends."""
    plus, minus = form.plus, form.minus
    room: list[dict[int, Any]] = [{} for _ in range(form.size)]
    for u, v, w in zip(plus.tails.tolist(), plus.heads.tolist(), exact_weights(plus), strict=True):
        room[u][v] = room[v][u] = w
    ends = minus.tails.tolist(), minus.heads.tolist()
    triangles, amounts, patience = [], [], _VISITS + _VISITS_PER_EDGE * plus.edge_count
    for start, goal, left in zip(*ends, exact_weights(minus), strict=True):
        while left:
            tick()
            path, visits = _shortest(room, start, goal)
            if not path or (patience := patience - visits) < 0:
                return None
            amount = min(left, *(room[u][v] for u, v in pairwise(path)))
            left -= amount
            for u, v in pairwise(path):
                room[u][v] = room[v][u] = room[u][v] - amount
                if not room[u][v]:
                    del room[u][v], room[v][u]
            triangles += [(path[0], u, v) for u, v in pairwise(path[1:])]
            amounts += [from_flint(amount)] * (len(path) - 2)
    return Detours(triangles, amounts)


def _shortest(room: list[dict[int, Any]], start: int, goal: int) -> tuple[list[int], int]:
    """Return a path with the fewest edges, which is empty if there is none, and the edges seen."""
    before, queue, visits = {start: start}, [start], 0
    for u in queue:
        visits += len(room[u])
        for v in room[u]:
            if v not in before:
                before[v] = u
                queue.append(v)
        if goal in before:
            path = [goal]
            while path[-1] != start:
                path.append(before[path[-1]])
            return path, visits
    return [], visits
