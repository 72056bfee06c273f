"""How time and memory grow with triangles, pixels and objects."""
import json
import math
from pathlib import Path

from measure import median_runs, print_head, print_row


def knot(segments: int, width: int, height: int) -> str:
    """It has 10 segments² triangles."""
    return f'image = {{ width = {width}, height = {height} }}\n[[objects]]\nshape = "knot"\nsegments = {segments}\n'


def balls(count: int) -> str:
    side = math.ceil(math.sqrt(count))
    return "image = { width = 1920, height = 1080 }\n" + "".join(
        f'[[objects]]\nshape = "sphere"\nsegments = 12\nposition = [{i % side * 2.5}, 0, {i // side * 2.5}]\n'
        for i in range(count))


def report_growth(program: str, folder: Path) -> None:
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
