"""The search: one relaxation, and then every thread shares its work between the proof and better plans."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from math import inf
from threading import Event, Thread

import numpy as np

from agrega.milp.marks import Family
from agrega.milp.program import Floats
from agrega.milp.relaxation import OutOfTime, Relaxation, Unbounded, Unsolved, Vertex
from agrega.search.board import Board, News, Task
from agrega.search.branching import Brancher
from agrega.search.dive import Dive
from agrega.search.improve import Improver
from agrega.search.starts import completed
from agrega.search.tidy import tidied, without_idle_moves
from agrega.search.tree import Tree
from agrega.search.whole import offer_whole, solve_whole

SMALL, MANY_CHOICES = 12_000, 12
STALLED = 40_000
"""Steps in which the tree closes nearly every small program."""


def search(task: Task, tell: Callable[[News], None], stop: Event | None = None) -> None:
    """Raises Unbounded if the relaxation is."""
    board, program = Board(task, tell, stop), task.program
    lp, began = Relaxation(program, board.seconds_left), time.monotonic()
    with suppress(OutOfTime):
        for start in task.starts:
            if (values := completed(program, start, board.seconds_left() / 4)) is not None:
                offer_whole(board, lp, values)
        if task.threads > 1 and len(program.rows.value) > SMALL and board.values is None:
            Thread(target=_scout, args=(board,), daemon=True).start()
        try:
            root = lp.solve(program.box)
        except Unsolved:
            solve_whole(board, lp)
        else:
            board.prove(root.worth if root else -inf)
            # Tidying up takes about half as long as the first relaxation.
            tidying = 0.1 + 0.6 * (time.monotonic() - began)
            board.deadline -= min(tidying, (task.deadline - began) / 10)
            if root:
                _Team(board, root, tidying).work()
    if not board.stop.is_set():
        board.tidy(partial(_tidy, task))


def _scout(board: Board) -> None:
    """A first solution from a core that would be idle. It is quick, as no rates means no products."""
    program = board.task.program
    lp = Relaxation(program, lambda: board.seconds_left() if board.bound == inf else 0.0)
    with suppress(OutOfTime, Unsolved, Unbounded):
        plain = lp.solve(program.box.fixing(program.of(Family.RATE), np.zeros(program.size)), details=True)
        if plain and (found := Dive(lp, Brancher(program, plain), -inf).quick(plain)):
            board.offer(found.values)


def _tidy(task: Task, values: Floats) -> Floats:
    if task.fuss and len(task.program.rows.value) < SMALL:
        values = without_idle_moves(task.program, values, task.fuss, task.deadline - time.monotonic())
    return tidied(task.program, values, task.fuss, task.deadline - time.monotonic()) if task.fuss else values


class _Team:
    def __init__(self, board: Board, root: Vertex, tidying: float) -> None:
        self.board, self.program, self.tidying = board, board.task.program, tidying
        brancher = Brancher(self.program, root)
        self.tree = Tree(board, brancher, root)
        self.improver = Improver(board, self.tree, root)
        self.highs_is_due = inf
        """The work on the tree after which HiGHS has a turn. With products, it only helps a small program."""
        if not len(self.program.products.result):
            self.highs_is_due = 0
        elif len(self.program.rows.value) < SMALL:
            many = brancher.flaws.choices(root, Family.CHOICE, Family.SET_UP) > MANY_CHOICES
            self.highs_is_due = 0 if many else STALLED

    def work(self) -> None:
        with ThreadPoolExecutor(self.board.task.threads) as pool:
            others = [pool.submit(self._lane, self._help) for _other in range(1, self.board.task.threads)]
            self._lane(self._lead)
        for lane in others:
            lane.result()

    def _lane(self, job: Callable[[Relaxation], None]) -> None:
        try:
            with suppress(OutOfTime):
                job(Relaxation(self.program, self.board.seconds_left))
        finally:
            self.board.closed = True

    def _lead(self, lp: Relaxation) -> None:
        board, tree = self.board, self.tree
        self.improver.step(lp)
        while board.seconds_left() > 0 and not tree.is_stuck:
            if tree.steps >= self.highs_is_due:
                solve_whole(board, lp, nodes=tree.steps // 100 if self.highs_is_due else None)
                self.highs_is_due = 4 * tree.steps or inf
            self._step(lp)
        board.prove(tree.bound)
        solve_whole(board, lp)

    def _help(self, lp: Relaxation) -> None:
        while self.board.seconds_left() > 0:
            self._step(lp)

    def _step(self, lp: Relaxation) -> None:
        if self.improver.is_due:
            self.improver.step(lp)
        elif self.tree.is_stuck or not self.tree.grow(lp):
            time.sleep(0.001)  # Another thread has the only open box.
        self.board.prove(self.tree.bound)
        # The user may stop a long search at any moment.
        self.board.tidy(partial(_tidy, self.board.task), after=2 + 3 * self.tidying)
