"""This build against release 1.0.1, taking turns."""
import json
import statistics
import subprocess
import sys
from pathlib import Path

from measure import measure, median_runs, print_head, print_row

RELEASE = "936cf34"
ROUNDS = 7


def build_release(root: Path) -> str:
    """Builds it once, from the repository's history, and returns the program."""
    source = root / "build-1.0.1"
    program = source / "build/celrast"
    if not program.exists():
        source.mkdir(exist_ok=True)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=root, check=True, stdout=subprocess.PIPE).stdout
        subprocess.run(["tar", "x"], cwd=source, check=True, input=archive)
        for step in ["scripts/install-packages build", "cmake --preset release",
                     "cmake --build --preset release --target celrast_cli"]:
            subprocess.run(step.split(), cwd=source, check=True, stdout=sys.stderr)
    return str(program)


def compare_frames(programs: list[str], scenes: list[Path], folder: Path) -> None:
    """`programs` are the release and this build."""
    print_head("frame at 1920×1080", "1.0.1 ms", "now ms", "ratio")
    ratios = []
    for scene in scenes:
        bench = ["bench", str(scene), "--size", "1920x1080", "--frames", "9", "--json"]
        rounds = [[json.loads(measure([program, *bench], folder).output)["median_ms"] for program in programs]
                  for _ in range(ROUNDS)]
        before, now = (float(statistics.median(times)) for times in zip(*rounds))
        ratios.append(before / now)
        print_row(scene.stem, f"{before:.1f}", f"{now:.1f}", f"{before / now:.2f}×")
    print_row("geometric mean", "", "", f"{statistics.geometric_mean(ratios):.2f}×")
    print()


def compare_runs(programs: list[str], models: list[Path], cube: Path, folder: Path) -> None:
    print_head("whole run", "1.0.1 ms", "now ms", "ratio")
    sheet = ["--size", "128x128", "--sheet", "--turntable"]
    runs = [("`--version`", ["--version"], 99)]
    for size in ["16x16", "256x256", "1280x720"]:
        runs.append((f"a cube at {size.replace('x', '×')}", ["render", str(cube), "--size", size, "--quiet"], 99))
    for model in models:
        render = ["render", str(model), "--quiet"]
        runs += [(f"{model.stem} to a 1080p PNG", [*render, "--size", "1920x1080"], ROUNDS),
                 (f"{model.stem} as 64 sprites of 128×128", [*render, *sheet, "64"], ROUNDS),
                 (f"{model.stem} as 512 sprites", [*render, *sheet, "512"], 3)]
    for label, arguments, rounds in runs:
        before, now = (run.seconds for run in median_runs([[name, *arguments] for name in programs], folder, rounds))
        print_row(label, f"{before * 1000:.1f}", f"{now * 1000:.1f}", f"{before / now:.2f}×")
