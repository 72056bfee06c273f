#!/usr/bin/python3
"""Installs the peers, builds celrast, and prints the tables of docs/performance.md. Run it on a quiet machine."""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from batch import report_batches
from fbx_takes import report_fbx
from figure import write_figure
from growth import report_growth
from measure import measure, median_runs, print_head, print_row
from release import build_release, compare_frames, compare_runs

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = str(ROOT / "build/celrast")
FRAMES = str(ROOT / "build/bench/celrast_bench")
WORKLOADS = ROOT / "build/bench/workloads"
BUNNY = "/usr/share/glmark2/models/bunny.obj"
FULL_HD = ["--size", "1920x1080"]


@contextmanager
def virtual_display() -> Iterator[str]:
    """Started once, so that F3D is not charged for it."""
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1920x1080x24"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


def report_processes(models: list[Path], folder: Path) -> None:
    dense = folder / "dense.obj"
    subprocess.run([FRAMES, folder, "--obj"], check=True)
    print_head("model", "F3D", "celrast", "ratio", "F3D's memory", "celrast's memory")
    with virtual_display() as display:
        # F3D reads no VRM.
        named = [(model.stem, str(model)) for model in models if model.suffix != ".vrm"]
        for label, model in [*named, (f"dense knot, {dense.stat().st_size / 1e6:.0f} MB", str(dense))]:
            peer, ours = median_runs(
                [["env", f"DISPLAY={display}", "f3d", model, "--resolution=1920,1080", "--output=f3d.png"],
                 [PROGRAM, "render", model, *FULL_HD, "-o", "celrast.png", "--quiet"]], folder, 5)
            print_row(label, f"{peer.seconds:.2f} s", f"{ours.seconds:.3f} s", f"{peer.seconds / ours.seconds:.1f}×",
                      f"{peer.peak_mb:.0f} MB", f"{ours.peak_mb:.0f} MB")


def report_stages(scenes: list[Path], folder: Path) -> None:
    stages = ["geometry", "shadows", "raster", "shading", "resolve"]
    print_head("scene", "triangles", "frame ms", *stages)
    for scene in scenes:
        times = json.loads(measure([PROGRAM, "bench", str(scene), *FULL_HD, "--json"], folder).output)
        print_row(scene.stem, f"{times['triangles']:,}", f"{times['median_ms']:.1f}",
                  *[f"{times['stages_ms'][stage]:.1f}" for stage in stages])


def report_release(given: Path | None, knots: list[Path], models: list[Path], folder: Path) -> None:
    release = str(given.resolve()) if given else build_release(ROOT)
    cube = folder / "cube.toml"
    cube.write_text("[[objects]]\nshape = 'cube'\n")
    compare_frames([release, PROGRAM], knots, folder)
    compare_frames([release, PROGRAM], [WORKLOADS / "character.toml", *models], folder)
    compare_runs([release, PROGRAM], models, cube, folder)


def main() -> None:
    models = [Path(BUNNY)]
    knots = [WORKLOADS / f"{name}.toml" for name in ["hero", "plain", "fill", "crowd", "dense"]]
    parts: dict[str, Callable[[Path], object]] = {
        "frames": lambda _: subprocess.run([FRAMES, WORKLOADS], check=True),
        "shaders": lambda _: subprocess.run([FRAMES, WORKLOADS, "--shaders"], check=True),
        "stages": lambda folder: report_stages([*knots, ROOT / "scenes/showcase.toml", *models], folder),
        "characters": lambda _: subprocess.run([FRAMES, WORKLOADS, "--characters"], check=True),
        "release": lambda folder: report_release(arguments.release, knots, models, folder),
        "processes": lambda folder: report_processes(models, folder),
        "fbx": lambda folder: report_fbx(PROGRAM, folder),
        "growth": lambda folder: report_growth(PROGRAM, folder),
        "batches": lambda folder: report_batches(PROGRAM, folder),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=parts, help="one table; repeatable")
    parser.add_argument("--model", action="append", type=Path, default=[], help="also time this model; repeatable")
    parser.add_argument("--release", type=Path, help="a build of 1.0.1; by default one is made")
    arguments = parser.parse_args()
    models += [model.resolve() for model in arguments.model]

    for step in ["scripts/install-packages build bench", "cmake --preset release",
                 "cmake --build --preset release --target celrast_cli celrast_bench"]:
        subprocess.run(step.split(), cwd=ROOT, check=True, stdout=sys.stderr)
    subprocess.run([FRAMES, WORKLOADS, "--scenes"], check=True)
    write_figure(WORKLOADS / "figure.glb")
    for name in arguments.only or parts:
        print(f"\n## {name.capitalize()}, on {len(os.sched_getaffinity(0))} cores\n", flush=True)
        with tempfile.TemporaryDirectory(prefix="celrast-bench-") as scratch:
            parts[name](Path(scratch))


if __name__ == "__main__":
    main()
