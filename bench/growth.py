"""How time and memory grow with triangles, pixels, objects, clips, bones and frames."""
import json
import math
from collections.abc import Callable
from pathlib import Path

from growth_files import bvh_clip, fbx_character, fbx_hills, gltf_character, three_mf_hills
from measure import median_runs, print_head, print_row


def knot(segments: int, width: int, height: int) -> str:
    """It has 10 segments² triangles."""
    return f'image = {{ width = {width}, height = {height} }}\n[[objects]]\nshape = "knot"\nsegments = {segments}\n'


def balls(count: int) -> str:
    side = math.ceil(math.sqrt(count))
    return "image = { width = 1920, height = 1080 }\n" + "".join(
        f'[[objects]]\nshape = "sphere"\nsegments = 12\nposition = [{i % side * 2.5}, 0, {i // side * 2.5}]\n'
        for i in range(count))


def report_scenes(program: str, folder: Path) -> None:
    scenes = {
        "200,000 triangles": knot(142, 1920, 1080),
        "2,000,000 triangles": knot(448, 1920, 1080),
        "20,000,000 triangles": knot(1415, 1920, 1080),
        "1638×1638 pixels": knot(100, 1638, 1638),
        "5181×5181 pixels": knot(100, 5181, 5181),
        "16384×16384 pixels": knot(100, 16384, 16384),
        "1,000 objects": balls(1000),
        "10,000 objects": balls(10_000),
        "100,000 objects": balls(100_000),
    }
    print_head("scene", "frame", "whole process", "peak memory")
    for label, text in scenes.items():
        (folder / "growth.toml").write_text(text)
        whole, frames = median_runs([[program, "render", "growth.toml", "--quiet"],
                                     [program, "bench", "growth.toml", "--frames", "3", "--json"]], folder, 1)
        print_row(label, f"{json.loads(frames.output)['median_ms']:,.1f} ms", f"{whole.seconds * 1000:,.0f} ms",
                  f"{whole.peak_mb:,.0f} MB")


def report_files(program: str, folder: Path) -> None:
    def saved(name: str, content: bytes) -> str:
        (folder / name).write_bytes(content)
        return name

    still = ["--size", "256x256", "--time", "0.5"]
    sheet = ["--size", "32x32", "--sheet"]
    # Each has the smaller of its two sizes, and the arguments of `render` for a size.
    rows: dict[str, tuple[int, Callable[[int], list[str]]]] = {
        "triangles in an FBX": (200_000, lambda n: [saved("a.fbx", fbx_hills(n)), "--size", "256x256"]),
        "triangles in a 3MF": (200_000, lambda n: [saved("a.3mf", three_mf_hills(n)), "--size", "256x256"]),
        "clips in a glTF": (500, lambda n: [saved("a.glb", gltf_character(40, n)), *still]),
        "takes in an FBX": (200, lambda n: [saved("a.fbx", fbx_character(8, n)), *still]),
        "clips on one sheet": (200, lambda n: [saved("a.glb", gltf_character(8, n)), *sheet, "--clips", "*",
                                               "--frames", "2"]),
        "bones in a glTF": (5000, lambda n: [saved("a.glb", gltf_character(n, 1)), *still]),
        "bones in an FBX": (1000, lambda n: [saved("a.fbx", fbx_character(n, 1)), *still]),
        "bones that follow a BVH": (2000, lambda n: [saved("a.glb", gltf_character(n, 0)), *still,
                                                     "--animation-file", saved("a.bvh", bvh_clip(n, 60))]),
        "frames in a BVH": (10_000, lambda n: [saved("a.glb", gltf_character(40, 0)), *still,
                                               "--animation-file", saved("a.bvh", bvh_clip(40, n))]),
        "frames on one sheet": (500, lambda n: [saved("a.glb", gltf_character(40, 1)), *sheet, "--frames", str(n)]),
        "frames of a GIF": (500, lambda n: [saved("a.glb", gltf_character(40, 1)), "--size", "32x32",
                                            "--frames", str(n), "-o", "a.gif"]),
    }
    print_head("what grows", "from", "processor time", "at ten times", "ratio", "peak memory", "at ten times")
    for label, (size, arguments) in rows.items():
        small, large = (median_runs([[program, "render", *arguments(n), "--quiet"]], folder, 1)[0]
                        for n in (size, 10 * size))
        print_row(label, f"{size:,}", f"{small.cpu_seconds:.2f} s", f"{large.cpu_seconds:.2f} s",
                  f"{large.cpu_seconds / small.cpu_seconds:.1f}×", f"{small.peak_mb:,.0f} MB",
                  f"{large.peak_mb:,.0f} MB")


def report_growth(program: str, folder: Path) -> None:
    report_scenes(program, folder)
    print()
    report_files(program, folder)
