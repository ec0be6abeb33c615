"""Look for better solutions: down the tree's most promising branch, and around the best solution."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count
from threading import Lock

import numpy as np

from agrega.milp.marks import Family
from agrega.milp.program import Box, Floats
from agrega.milp.relaxation import Relaxation, Unsolved, Vertex
from agrega.search.board import Board
from agrega.search.branching import E
from agrega.search.dive import Dive
from agrega.search.neighbourhoods import NEIGHBOURHOODS, Dice, some_set_ups
from agrega.search.tree import Tree
from agrega.search.whole import has_many_choices, solve_whole

PLUNGE, SPLITS, SHARE = int(E('PLUNGE',8)), int(E('SPLITS',6)), E('SHARE',.5)


class Improver:
    def __init__(self, board: Board, tree: Tree, root: Vertex) -> None:
        self.board, self.tree, self.root, self.flaws = board, tree, root, tree.brancher.flaws
        self.turn, self.nearby, self.lock = 0, count(), Lock()
        self.failures = 0
        self.has_set_ups = has_many_choices(self.flaws, root, 12)
        self.frame: Vertex | None = None
        self.allowance, self.seen = 0.0, 0

    @property
    def is_due(self) -> bool:
        """Its share of the work shrinks while it finds nothing."""
        grown, self.seen = self.tree.steps - self.seen, self.tree.steps
        self.allowance += grown * SHARE * max(0.2, 3 / (1 + self.failures / 2))
        return self.allowance > 0 or self.turn < 2

    def step(self, lp: Relaxation) -> None:
        with self.lock:
            board, turn, self.turn = self.board, self.turn, self.turn + 1
        steps, worth = lp.steps, board.worth
        import time; t=time.process_time(); what='plunge'
        with suppress(Unsolved):
            if turn < 2:
                self._dive(lp, self.root, Dive.guided if turn else Dive.quick)
            elif self.has_set_ups and board.values is not None and turn % 8:
                what='setups'; self._reset(lp, board.values, np.random.default_rng(turn))
            elif (turn % 2 and not self.has_set_ups) or board.values is None:
                self._dive(lp, self.tree.grow(lp, PLUNGE), Dive.guided)
            else:
                guide = self.tree.best() or self.root
                around = NEIGHBOURHOODS[next(self.nearby) % len(NEIGHBOURHOODS)]; what=around.__name__
                self._explore(lp, around(lp.program, self.root.box, board.values, guide.values, np.random.default_rng(turn)))
        if E('LOG',0): print(f'      {t:.1f} {what} {time.process_time()-t:.2f}s {board.worth-worth:.0f}')
        self.failures = 0 if board.worth - worth > 0.02 * (board.bound - board.worth) else self.failures + 1
        self.allowance -= (lp.steps - steps) * (turn > 1)

    def _dive(self, lp: Relaxation, vertex: Vertex | None, how: Callable[[Dive, Vertex], Vertex | None]) -> None:
        if vertex and (found := how(Dive(lp, self.tree.brancher, self.board.cutoff), vertex)):
            self.board.offer(found.values)

    def _reset(self, lp: Relaxation, best: Floats, dice: Dice) -> None:
        program = lp.program
        held = program.of(Family.COUNT, Family.CHOICE) & program.whole
        frame = self.frame
        if not frame or (frame.box.lower[held] != best[held].round()).any():
            frame = self.frame = lp.solve(self.root.box.fixing(held, best.round()), self.root, details=True)
        if frame and (top := lp.solve(some_set_ups(program, frame.box, best.round(), dice), frame, self.board.cutoff)):
            if E('HI',0): solve_whole(self.board, lp, top.box, mip_max_nodes=int(E('HI',0)), mip_rel_gap=1e-4)
            else: self._dive(lp, top, Dive.careful)

    def _explore(self, lp: Relaxation, box: Box) -> None:
        if (top := lp.solve(box, self.root, self.board.cutoff, details=True)) is None:
            return
        if has_many_choices(self.flaws, top, 5):
            solve_whole(self.board, lp, top.box, mip_max_nodes=100)
            return
        small = Tree(self.board, self.tree.brancher, top)
        self._dive(lp, small.grow(lp, SPLITS), Dive.careful)
