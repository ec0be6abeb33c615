"""A program in a format that other solvers read."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import highspy

from agrega.milp import highs
from agrega.milp.linearise import exact
from agrega.milp.program import Program
from agrega.milp.propagate import Propagator


def model_text(program: Program, names: Mapping[int | None, str], suffix: str) -> bytes:
    linear = exact(program, Propagator(program)(program.box) or program.box)
    solver = highs.load(
        replace(linear, objective=-linear.objective, offset=-linear.offset), whole=linear.whole
    )
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for column in range(len(linear.objective)):
        solver.passColName(column, f"{names.get(column, 'x')}_{column}")
    with TemporaryDirectory() as folder:
        path = Path(folder) / f"model{suffix}"
        solver.writeModel(str(path))
        return path.read_bytes()
