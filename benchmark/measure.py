"""Run a command, and follow its time, its memory and what it prints."""

import json
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import psutil

GRACE = 10.0
"""A solver that overruns its time limit by this long is stopped."""


class Moment(NamedTuple):
    seconds: float
    profit: float | None
    bound: float | None


class Run(NamedTuple):
    seconds: float
    megabytes: float
    course: list[Moment]

    def at(self, seconds: float) -> Moment:
        return [Moment(0, None, None), *(moment for moment in self.course if moment.seconds <= seconds)][-1]


def solve(solver: str, path: Path, seconds: float, threads: int) -> Run:
    """Times count from the start of the process. Memory is the peak of its and its children's together."""
    command = [sys.executable, "-m", "benchmark.runner", solver, str(path), str(seconds), str(threads)]
    with TemporaryFile() as output:
        started, peak = time.monotonic(), 0
        process = psutil.Popen(command, stdout=output, cwd=Path(__file__).parent.parent)
        while process.poll() is None and time.monotonic() < started + seconds + GRACE:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(x.memory_info().rss for x in (process, *process.children(recursive=True)))
                )
                process.wait(0.1)
        took = time.monotonic() - started
        if process.poll() is None:
            process.kill()
            process.wait()
        elif process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        lines = [json.loads(line) for line in output if line.startswith(b"[") and line.endswith(b"\n")]
    course: list[Moment] = []
    for now, profit, bound in lines:
        if not course or (profit, bound) != course[-1][1:]:
            course.append(Moment(now - started, profit, bound))
    return Run(took, peak / 1e6, course)


def timed(*words: object, repeats: int = 1) -> float:
    """The median time of an agrega command."""
    times = []
    for _repeat in range(repeats):
        started = time.monotonic()
        subprocess.run([sys.executable, "-m", "agrega", *map(str, words)], capture_output=True, check=True)
        times.append(time.monotonic() - started)
    return sorted(times)[repeats // 2]
