"""Runs the celrast program in a temporary folder. To run a test file by hand:

    PYTHONPATH=tests/support python3 tests/cli/render_test.py [CLASS.TEST]
"""
import json
import os
import shlex
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

from PIL import Image

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CELRAST_BUILD", SOURCE / "build")).resolve()
PROGRAM = str(BUILD / "celrast")
SANITIZED = "CELRAST_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
MODEL = (SOURCE / "tests/support/model.obj").read_text()


def scene(color="#e0703a", material=""):
    """A small scene: a cube of one flat colour on blue."""
    return f"""[image]
width = 32
height = 24
background = "#0000ff"

[[objects]]
shape = "cube"
material = {{ shading = "unlit", color = "{color}"{material} }}
"""


def animated_model(clips=("Walk",)):
    """A GLB of one triangle, which each clip lifts by its own height in 2 seconds."""
    data = struct.pack("<17f", 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 1, 0)
    floats = {"bufferView": 0, "componentType": 5126}
    text = json.dumps({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "Body", "mesh": 0}],
        "materials": [{"name": "Skin", "doubleSided": True}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "animations": [{"name": name, "samplers": [{"input": 1, "output": 2}],
                        "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}
                       for name in clips],
        "buffers": [{"byteLength": len(data)}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [{**floats, "type": "VEC3", "count": 3, "min": [0, 0, 0], "max": [1, 1, 0]},
                      {**floats, "type": "SCALAR", "count": 2, "byteOffset": 36, "min": [0], "max": [2]},
                      {**floats, "type": "VEC3", "count": 2, "byteOffset": 44}],
    }).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def picture(path):
    """Decoded by Pillow, which checks every checksum that the file holds."""
    with Image.open(path) as image:
        image.verify()
    with Image.open(path) as image:
        return image.copy()


def change_pixel(path, place):
    """By one level of green."""
    image = picture(path)
    pixel = list(image.getpixel(place))
    pixel[1] ^= 1
    image.putpixel(place, tuple(pixel))
    image.save(path)


def write(path, content):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def files(folder="."):
    """Every file below a folder, hidden ones too, with what changes when it is written again."""
    return {str(path.relative_to(folder)): (path.stat().st_ino, path.stat().st_mtime_ns)
            for path in sorted(Path(folder).rglob("*")) if path.is_file()}


def changed(before, after):
    return sorted(name for name in {*before, *after} if before.get(name) != after.get(name))


class ProgramTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="celrast-test-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, SOURCE)
        os.chdir(folder.name)

    def celrast(self, arguments, status=0, text=True, **options):
        options.setdefault("stdout", subprocess.PIPE)
        result = subprocess.run([PROGRAM, *shlex.split(arguments)], stderr=subprocess.PIPE, text=text, **options)
        self.assertEqual(result.returncode, status, f"celrast {arguments}\n{result.stdout}\n{result.stderr}")
        return result

    def records(self, arguments, status=0):
        return [json.loads(line) for line in self.celrast(arguments + " --json", status).stdout.splitlines()]

    def assert_refused(self, arguments, message, **options):
        """Status 2, with the message, and no file touched."""
        before = files()
        self.assertIn(message, self.celrast(arguments, 2, **options).stderr)
        self.assertEqual(changed(before, files()), [])

    def assert_same_picture(self, first, second):
        self.assertEqual((first.size, first.mode), (second.size, second.mode))
        self.assertTrue(first.tobytes() == second.tobytes(), "the pixels differ")
