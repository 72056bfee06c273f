"""Batches: pictures per second, how busy the cores are, and peak memory as a run grows."""
import math
import os
import subprocess
from pathlib import Path

from measure import measure, print_head, print_row

COUNTS = [1000, 10000]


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


def report_batches(program: str, folder: Path) -> None:
    write_model(folder / "ring.obj")
    subprocess.run([program, "init", "ring.obj", "--quiet"], cwd=folder, check=True)
    for count in COUNTS:
        write_scenes(folder / f"scenes{count}", count)

    print_head("run", "pictures", "per second", "cores busy", "peak memory")
    for label, counts, arguments in [
        ("`render --turntable`", COUNTS, "render ring.obj --turntable {0} -o views{0}"),
        ("`render`, a scene file each", COUNTS, "render scenes{0} -o out{0}"),
        ("the same with `--resume`, all up to date", COUNTS[:1], "render scenes{0} -o out{0} --resume"),
        ("`test`, all passing", COUNTS[:1], "test scenes{0} --golden out{0}"),
    ]:
        for count in counts:
            run = measure([program, *arguments.format(count).split(), "--size", "256x256", "--quiet"], folder)
            busy = run.cpu_seconds / run.seconds / len(os.sched_getaffinity(0))
            print_row(label, f"{count:,}", f"{count / run.seconds:,.0f}", f"{busy:.0%}", f"{run.peak_mb:.1f} MB")
