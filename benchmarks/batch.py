"""The time and the peak memory of `xlcalc batch` on 230 and 2,300 balconies, from start to exit.

python benchmarks/batch.py [CASES]    on an idle machine with two cores or more; not on Windows

The peer is what one would do without it: `recalculate` for each row, timed on a few rows.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from balcony_stock import stock

BOOK = Path(__file__).parents[1] / "workbooks" / "balcony.xlsx"
INPUTS = ("cover_mean", "cover_sd", "bars", "steel_loss", "thickness_mean", "fc_mean")
PEER_ROWS = 10


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # of the largest process
    output: Path


def run(folder: Path, count: int, jobs: int | None) -> Run:
    cases, output = folder / f"{count}.csv", folder / f"{count}-{jobs}.xlsx"
    cases.write_text(stock(count), encoding="utf-8")
    command = [sys.executable, "-m", "xlcalc", "batch", BOOK, cases, "-o", output]
    command += [f"--jobs={jobs}"] if jobs else []
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"The batch ended with status {process.returncode}.")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    found = Run(seconds, usage.ru_utime + usage.ru_stime, megabytes, output)
    figures = f"{seconds:.1f} | {found.cpu_seconds:.1f} | {megabytes:.0f}"
    print(f"| {count:,} | {jobs or 'default'} | {figures} |", flush=True)
    return found


def table(path: Path) -> list[tuple[object, ...]]:
    import openpyxl  # late, because a child's peak memory starts from that of this process

    return list(openpyxl.load_workbook(path)["Results"].values)


def seconds_a_row_of_the_peer() -> float:
    from xlcalc.workbook import recalculate

    recalculate(BOOK)  # its imports are not counted against it
    start = time.perf_counter()
    for row in csv.DictReader(stock(PEER_ROWS).splitlines()):
        recalculate(BOOK, {name: float(row[name]) for name in INPUTS if row[name]})
    return (time.perf_counter() - start) / PEER_ROWS


def main(count: int) -> None:
    print("| balconies | jobs | seconds | CPU seconds | peak MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        runs = ((count, None), (count, 1), (10 * count, 1), (10 * count, 2))
        default, small, large, parallel = (run(folder, *r) for r in runs)
        is_same = table(large.output) == table(parallel.output)
    print(f"\n{count} take {default.seconds:.1f} s by default (aim for 230: about 10 s).")
    print(f"Ten times the cases take {large.seconds / small.seconds:.1f} times as long (aim: 11)")
    print(f"and {large.megabytes / small.megabytes:.2f} times the memory.")
    print(f"Two jobs are {large.seconds / parallel.seconds:.2f} times as fast as one (aim: 1.6),")
    print(f"and their results are {'identical' if is_same else 'DIFFERENT'}.")
    ratio = count * seconds_a_row_of_the_peer() / small.seconds
    print(f"One recalculate for each row would take {ratio:.1f} times as long as the batch.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 230)
