"""The search: one relaxation, and then every thread shares its work between the proof and better plans."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from math import inf
from threading import Event

from agrega.milp.relaxation import OutOfTime, Relaxation, Unsolved, Vertex
from agrega.search.board import Board, News, Task
from agrega.search.branching import Brancher
from agrega.search.improve import Improver
from agrega.search.starts import completed
from agrega.search.tidy import tidied, without_idle_moves
from agrega.search.tree import Tree
from agrega.search.whole import has_many_choices, offer_whole, solve_whole

LARGE = 100_000
"""From so many nonzeros, the interior point method solves the first relaxation faster."""
SMALL = 12_000


def search(task: Task, tell: Callable[[News], None], stop: Event | None = None) -> None:
    """Raises Unbounded if the relaxation is."""
    board, program = Board(task, tell, stop), task.program
    lp, began = Relaxation(program, board.seconds_left), time.monotonic()
    with suppress(OutOfTime):
        for start in task.starts:
            if (values := completed(program, start, board.seconds_left() / 4)) is not None:
                offer_whole(board, lp, values)
        try:
            root = lp.solve(program.box, solver="ipx" if len(program.rows.value) > LARGE else "simplex")
        except Unsolved:
            solve_whole(board, lp, program.box, board.prove)
        else:
            board.prove(root.worth if root else -inf)
            # Tidying up takes about half as long as the first relaxation.
            board.deadline -= min(0.05 + 0.6 * (time.monotonic() - began), (task.deadline - began) / 20)
            if root:
                _Team(board, root).work()
    if (values := board.values) is not None and task.fuss and not board.stop.is_set():
        if len(program.rows.value) < SMALL:
            values = without_idle_moves(
                program, values, task.fuss, task.deadline - time.monotonic()
            )
        tell(News(board.bound, tidied(program, values, task.fuss, task.deadline - time.monotonic())))


class _Team:
    def __init__(self, board: Board, root: Vertex) -> None:
        self.board, self.root, self.program = board, root, board.task.program
        brancher = Brancher(self.program, root)
        self.tree = Tree(board, brancher, root)
        self.improver = Improver(board, self.tree, root)
        self.needs_cuts = (len(self.program.rows.value) < SMALL and has_many_choices(brancher.flaws, root, 12)) or not len(self.program.products.result)

    def work(self) -> None:
        with ThreadPoolExecutor(self.board.task.threads) as pool:
            others = [pool.submit(self._lane, number) for number in range(1, self.board.task.threads)]
            self._lane(0)
        for lane in others:
            lane.result()

    def _lane(self, number: int) -> None:
        board, tree = self.board, self.tree
        lp = Relaxation(self.program, board.seconds_left)
        try:
            if number == 0:
                self.improver.step(lp)
                if self.needs_cuts:
                    solve_whole(board, lp, self.root.box, board.prove)
            while board.seconds_left() > 0 and not tree.is_stuck:
                if self.improver.is_due:
                    self.improver.step(lp)
                elif not tree.grow(lp):
                    time.sleep(0.001)  # Another thread has the only open box.
                board.prove(tree.bound)
            if number == 0:
                solve_whole(board, lp, self.root.box, board.prove)
            while number and board.seconds_left() > 0:
                self.improver.step(lp)
        except OutOfTime:
            pass
        finally:
            board.closed = True
