#!/usr/bin/python3
"""Measures batches: pictures per second, how busy the cores are, and peak memory as a run grows.

Usage: bench/batch.py [PROGRAM]. The status is 1 if a target is missed. Run it on a quiet machine.
"""
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

COUNTS = [1000, 10000]
LEAST_BUSY = 0.85
# Peak memory varies by a few per cent from run to run, with the order in which threads allocate.
MOST_GROWTH = 1.10


@dataclass
class Run:
    seconds: float
    busy: float
    peak_mb: float


def write_model(path: Path) -> None:
    """A twisted, ribbed ring of 100,000 triangles."""
    along, round_ = 500, 100
    with path.open("w") as file:
        for i in range(along):
            for j in range(round_):
                u, v = 2 * math.pi * i / along, 2 * math.pi * j / round_
                tube = 0.36 + 0.09 * math.cos(3 * v + 5 * u)
                ring = 1 + tube * math.cos(v)
                print(f"v {ring * math.cos(u):.6f} {ring * math.sin(u):.6f} {tube * math.sin(v):.6f}", file=file)
        for i in range(along):
            for j in range(round_):
                corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
                print("f", *(a % along * round_ + b % round_ + 1 for a, b in corners), file=file)


def write_scenes(folder: Path, count: int) -> None:
    folder.mkdir()
    for i in range(count):
        (folder / f"{i:05}.toml").write_text(f'extends = "../ring.toml"\ncamera.azimuth = {360 * i / count}\n')


def measure(program: str, arguments: list[str], folder: Path) -> Run:
    """Peak memory comes from GNU time: a child of this process would count Python's memory as its own."""
    timed = ["time", "--format", "%U %S %M", "--output", "usage", program, *arguments, "--size", "256x256", "--quiet"]
    start = time.perf_counter()
    subprocess.run(timed, cwd=folder, check=True)
    seconds = time.perf_counter() - start
    user, system, peak_kb = map(float, (folder / "usage").read_text().split())
    return Run(seconds, (user + system) / seconds / len(os.sched_getaffinity(0)), peak_kb / 1024)


def main() -> int:
    program = str(Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parent / "../build/celrast").resolve())
    print(f"256x256 pictures of a 100,000-triangle model, on {len(os.sched_getaffinity(0))} cores\n")
    print("| run | pictures | per second | cores busy | peak memory |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory(prefix="celrast-bench-") as name:
        folder = Path(name)
        write_model(folder / "ring.obj")
        subprocess.run([program, "init", "ring.obj", "--quiet"], cwd=folder, check=True)

        def row(label: str, count: int, arguments: str) -> Run:
            run = measure(program, arguments.format(count=count).split(), folder)
            print(f"| {label} | {count:,} | {count / run.seconds:,.0f} | {run.busy:.0%} | {run.peak_mb:.1f} MB |")
            return run

        for count in COUNTS:
            write_scenes(folder / f"scenes{count}", count)
        pairs = [[row(label, count, arguments) for count in COUNTS] for label, arguments in [
            ("`render --turntable`", "render ring.obj --turntable {count} -o views{count}"),
            ("`render`, a scene file each", "render scenes{count} -o out{count}")]]
        row("the same with `--resume`, all up to date", COUNTS[0], "render scenes{count} -o out{count} --resume")
        row("`test`, all passing", COUNTS[0], "test scenes{count} --golden out{count}")

    busy = min(few.busy for few, _ in pairs)
    growth = max(many.peak_mb / few.peak_mb for few, many in pairs)
    print(f"\ncores busy at 1,000 pictures: {busy:.0%} or more (target: above {LEAST_BUSY:.0%})")
    print(f"peak memory at 10,000 over that at 1,000: {growth:.2f} or less (target: at most {MOST_GROWTH:.2f})")
    return 0 if busy > LEAST_BUSY and growth <= MOST_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
