"""The time and memory of importing many sales lines: python -m benchmark.importing [LINES]"""

import subprocess
import sys
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil

ITEMS = 1_000


def write_sales(folder: Path, lines: int, files: int) -> None:
    """Three years of invented invoices, each with its own number and amount, in files by date."""
    chance = np.random.default_rng(1)
    offsets = np.sort(chance.integers(0, 1096, lines))
    days = (offsets + np.datetime64("2024-01-01")).astype(str)
    items, units = chance.integers(0, ITEMS, lines), chance.integers(1, 40, lines)
    rows = zip(offsets * files // 1096, days, items, units, chance.random(lines), strict=True)
    texts = defaultdict(lambda: ["Invoice,Date,Customer,Item code,Description,Quantity,Net amount\n"])
    for n, (file, day, item, count, rebate) in enumerate(rows):
        amount = count * (item + 9 - rebate)
        texts[file].append(f"F{n},{day},C{n % 5000},A-{item},Article {item},{count},{amount:.2f}\n")
    folder.mkdir()
    for file, own in texts.items():
        (folder / f"sales {file:03}.csv").write_text("".join(own), "utf-8")


def measure(lines: int, files: int) -> str:
    """The seconds and the peak memory of the whole command."""
    with TemporaryDirectory() as folder:
        write_sales(sales := Path(folder) / "exports", lines, files)
        command = [sys.executable, "-m", "agrega", "import", str(sales), "--out", f"{folder}/case.xlsx"]
        began, peak = time.monotonic(), 0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.02)
        seconds = time.monotonic() - began
    measured = f"{seconds:.1f} s, {peak / 1e6:.0f} MB, exit status {process.returncode}"
    return f"{lines:,} lines, files: {files}. {measured}"


def main() -> None:
    lines = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    for files in (1, 365):
        print(measure(lines, files))


if __name__ == "__main__":
    main()
