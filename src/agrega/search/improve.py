"""Look for better solutions."""

import time
from contextlib import suppress

from agrega.milp.relaxation import Relaxation, Unsolved, Vertex
from agrega.search.board import Board
from agrega.search.dive import dive
from agrega.search.tree import Tree


class Improver:
    def __init__(self, board: Board, tree: Tree, root: Vertex) -> None:
        self.board, self.tree, self.root = board, tree, root
        self.steps, self.last = 0, None

    @property
    def is_due(self) -> bool:
        return self.steps < 0.4 * self.tree.steps and self.tree.best() is not self.last

    def step(self, lp: Relaxation) -> None:
        vertex = self.tree.best() if self.last else self.root
        if vertex is None or vertex is self.last:
            time.sleep(0.002)
            return
        self.last, before = vertex, lp.steps
        with suppress(Unsolved):
            if found := dive(lp, self.tree.brancher.flaws, vertex, self.board.cutoff):
                self.board.offer(found.values)
        self.steps += lp.steps - before
