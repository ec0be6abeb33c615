"""Branch and bound over boxes, the most promising first. Threads can work on one tree together."""

import heapq
from contextlib import suppress
from itertools import count
from math import inf
from threading import Lock

from agrega.milp.relaxation import Relaxation, Unsolved, Vertex
from agrega.search.board import ROUNDING, Board, within
from agrega.search.branching import TRIALS, Brancher, tightened
from agrega.search.dive import Dive

MEMORY = 1_500_000_000
"""Bytes that the open boxes may take."""


class Tree:
    def __init__(self, board: Board, brancher: Brancher, root: Vertex) -> None:
        self.board, self.brancher, self.lock, self.order = board, brancher, Lock(), count(1)
        self.open = [(-root.worth, 0, root)]
        self.in_hand: dict[int, float] = {}
        self.given_up = -inf
        """The bound of the boxes that rounding errors left undecided."""
        self.steps = 0
        self.most_open = MEMORY // (40 * len(root.values) + 20 * len(root.basis.rows) + 2000)

    @property
    def is_stuck(self) -> bool:
        """Whether it can go no further, for want of boxes or of memory."""
        with self.lock:
            return not (self.open or self.in_hand) or len(self.open) > self.most_open

    @property
    def bound(self) -> float:
        with self.lock:
            return max(self.given_up, -self.open[0][0] if self.open else -inf, *self.in_hand.values())

    def best(self) -> Vertex | None:
        with self.lock:
            return self.open[0][2] if self.open else None

    def grow(self, lp: Relaxation, depth: int = 1) -> Vertex | None:
        """Split the best open box, and then its better half, `depth` times. Returns the last one split."""
        with self.lock:
            if not self.open or -self.open[0][0] <= self.board.cutoff:
                self.open.clear()
                return None
            key, number, vertex = heapq.heappop(self.open)
            self.in_hand[number] = -key
        before, parts = lp.steps, [vertex]
        while parts and (depth := depth - 1) >= 0:
            self._keep(parts[1:], -key)
            vertex, parts = parts[0], self._split(lp, parts[0], TRIALS if lp.steps == before else 2)
        self._keep(parts, -key)
        with self.lock:
            del self.in_hand[number]
            self.steps += lp.steps - before
        return parts[0] if parts else vertex

    def _keep(self, parts: list[Vertex], bound: float) -> None:
        with self.lock:
            for part in parts:
                heapq.heappush(self.open, (-min(bound, part.worth), -next(self.order), part))

    def _split(self, lp: Relaxation, vertex: Vertex, trials: int) -> list[Vertex]:
        board, cutoff = self.board, self.board.cutoff
        narrow = tightened(lp.program, vertex, cutoff)
        with suppress(Unsolved):
            if (parts := self.brancher.split(lp, vertex, cutoff, narrow, trials)) is not None:
                return parts
            if not vertex.detailed:
                return list(filter(None, [lp.solve(narrow, vertex, cutoff, details=True)]))
            if solution := Dive(lp, self.brancher, cutoff).settled(vertex):
                board.offer(solution.values)
            if within(ROUNDING, board.worth, vertex.worth):
                return []
            if (parts := self.brancher.split_leak(lp, vertex, cutoff)) is not None:
                return parts
        with self.lock:
            self.given_up = max(self.given_up, vertex.worth)
        return []
