#!/usr/bin/python3
"""Plays sprite sheets in real Phaser and PixiJS, in headless Chromium, and checks what their canvases show.

Every frame must come in its turn, and be the picture that celrast draws of it alone, with its ground point where the
sprite was put. The default model has magenta feet, which must stay on that spot while it idles, walks, dashes and
falls. It needs npm, chromium and python3-pil. The engines are installed under build/engines.
"""
import argparse
import base64
import functools
import http.server
import io
import json
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from PIL import Image, ImageChops

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "support"))
import browser  # noqa: E402
from program import BUILD, PROGRAM  # noqa: E402
from sheets import bounds, is_magenta, pages, points  # noqa: E402
from walker import walker  # noqa: E402

SIDE = 64
CANVAS = 2 * SIDE
PAGE = "<!doctype html>" + "".join(f"<script src={name}.js></script>" for name in ["phaser.min", "pixi.min", "play"])
SHEETS = {
    "grid": "",
    "packed": "--trim --padding 2 --max-sheet 256",
    "numbered": "--trim --padding 2 --max-sheet 256 --atlas aseprite",
}
PLAYS = [("Phaser", "grid"), ("Phaser", "packed"), ("Phaser", "numbered"), ("Pixi", "grid"), ("Pixi", "packed")]


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: Any) -> None:
        pass


def install_engines(packages: list[str], site: Path) -> None:
    folder = BUILD / "engines"
    subprocess.run(["npm", "install", "--silent", "--no-audit", "--ignore-scripts", "--prefix", folder, *packages],
                   check=True)
    shutil.copy(folder / "node_modules/phaser/dist/phaser.min.js", site)
    shutil.copy(folder / "node_modules/pixi.js/dist/pixi.min.js", site)
    shutil.copy(HERE / "play.js", site)
    (site / "index.html").write_text(PAGE)


def over_grey(image: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", image.size, "grey"), image.convert("RGBA")).convert("RGB")


def check(played: dict[str, list[dict[str, str]]], atlases: list[Any], site: Path, has_feet: bool) -> str:
    """Raises AssertionError, or says what was seen."""
    files = {name: frames for atlas in pages(str(site / "grid")) for name, frames in atlas["animations"].items()}
    wanted = {name: frames for atlas in atlases for name, frames in atlas["animations"].items()}
    assert {name: [seen["frame"] for seen in shown] for name, shown in played.items()} == wanted, "frames out of turn"
    pivot = next(iter(atlases[0]["frames"].values()))["pivot"]
    drift = 0.0
    for name, shown in played.items():
        for seen, file in zip(shown, files[name]):
            canvas = Image.open(io.BytesIO(base64.b64decode(seen["canvas"].partition(",")[2]))).convert("RGBA")
            truth = Image.new("RGBA", canvas.size)
            truth.paste(Image.open(site / "single" / f"{file}.png"),
                        (round(CANVAS / 2 - pivot["x"] * SIDE), round(CANVAS / 2 - pivot["y"] * SIDE)))
            error = max(ImageChops.difference(over_grey(canvas), over_grey(truth)).tobytes())
            assert error <= 3, f"{file} is off by {error} levels"
            if has_feet:
                left, _, right, bottom = bounds(points(canvas, is_magenta))
                drift = max(drift, abs((left + right - CANVAS) / 2), abs(bottom - CANVAS / 2))
    assert drift <= 0.5, f"the feet are {drift} pixels from their spot"
    return (f"{len(played)} animations, {sum(map(len, played.values()))} frames, {len(atlases)} pages"
            + (f", feet within {drift} pixels" if has_feet else ""))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", nargs="?", help="a model of your own")
    parser.add_argument("--clips", default="Idle,Walk,Dash,Fall")
    parser.add_argument("--phaser", default="4.3.0", help="its version")
    parser.add_argument("--pixi", default="8.23.0", help="its version")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="celrast-engines-") as folder:
        site = Path(folder)
        install_engines([f"phaser@{arguments.phaser}", f"pixi.js@{arguments.pixi}"], site)
        (site / "walker.gltf").write_text(walker())
        render = [PROGRAM, "render", arguments.model or site / "walker.gltf", "--clips", arguments.clips,
                  *f"--fps 12 --turntable 2 --view side --size {SIDE} --in-place --background transparent -q".split()]
        subprocess.run([*render, "-o", site / "single"], check=True)
        for sheet, options in SHEETS.items():
            subprocess.run([*render, "--sheet", *options.split(), "-o", site / f"{sheet}.png"], check=True)

        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=folder))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser.FLAGS += ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]  # WebGL without a GPU.
        chromium = browser.Browser()
        try:
            for engine, sheet in PLAYS:
                chromium.open(f"http://127.0.0.1:{server.server_port}/")
                atlases = pages(str(site / sheet))
                names = json.dumps([Path(atlas["meta"]["image"]).stem for atlas in atlases])
                played = chromium.evaluate(f"playIn{engine}({names}, {CANVAS}, {json.dumps(sheet == 'numbered')})")
                print(f"{engine}, {sheet} sheet: {check(played, atlases, site, not arguments.model)}", flush=True)
        finally:
            chromium.close()
            server.shutdown()


if __name__ == "__main__":
    main()
