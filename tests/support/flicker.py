"""Counts the pixels that flip back and forth in a clip, with `--samples 1` and as pixel art:

    python3 tests/support/flicker.py MODEL CLIP SIZE

A pixel flips if it changes from one frame to the next, and has its old colour again one or two frames later.
"""
import subprocess
import sys
import tempfile

from PIL import ImageChops
from program import PROGRAM
from sheets import pages, points, sprites


def flips(frames, threshold):
    """Round the loop. Colours count as different if a channel is off by more than the threshold."""
    def changed(first, step):
        difference = ImageChops.difference(frames[first], frames[(first + step) % len(frames)])
        return points(difference, lambda *channels: max(channels) > threshold)
    return sum(len(changed(first, 1) - (changed(first, 2) & changed(first, 3))) for first in range(len(frames)))


def measure(model, clip, size, fps=12):
    """For `--samples 1` and then for pixel art, from four sides: all the flips, and those of over 24 levels."""
    counts = []
    for options in ["--samples 1 --set camera.projection=orthographic", "--pixel-art"]:
        with tempfile.TemporaryDirectory(prefix="celrast-flicker-") as folder:
            subprocess.run([PROGRAM, "render", model, "--clips", clip, "-o", folder + "/a.png", *options.split(),
                            *f"--size {size} --fps {fps} --turntable 4 --background transparent --sheet -q".split()],
                           check=True)
            cells = sprites(folder + "/a")
            loops = [[cells[name] for name in names] for names in pages(folder + "/a")[0]["animations"].values()]
        counts.append([sum(flips(loop, threshold) for loop in loops) for threshold in [0, 24]])
    return counts


if __name__ == "__main__":
    for way, (every, plain) in zip(["--samples 1", "--pixel-art"], measure(*sys.argv[1:])):
        print(f"{way}: {every} flips, {plain} of them by over 24 levels")
