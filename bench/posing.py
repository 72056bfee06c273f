#!/usr/bin/python3
"""What posing and spring bones add to a frame.

Usage: bench/posing.py PROGRAM MODEL CLIP_FILE [FRAMES]

Each figure is processor time on one thread, as a ratio to frames of the same run that show the model at rest.
"""
import sys
import tempfile
from pathlib import Path

from measure import median_runs, print_head, print_row


def main() -> None:
    program, model, clip = (str(Path(name).resolve()) for name in sys.argv[1:4])
    frames = int(sys.argv[4]) if len(sys.argv) > 4 else 300
    # A fixed camera keeps the figure at one size, and the framing of a whole clip out of the figures.
    still = [program, "render", model, "--threads", "1", "--quiet", "-o", "out/",
             "--set", "camera.position=[0.6,1.3,3.6]", "--set", "camera.target=[0,0.9,0]"]
    posed = [*still, "--animation-file", clip]
    swung = [*posed, "--set", "objects.0.physics=true"]
    # The lens changes by too little to see, so that these frames differ and cover the same pixels.
    lenses = "camera.fov=" + ",".join(f"{35 + i * 1e-6:.6f}" for i in range(frames))
    runs = {
        "at rest": [*still, "--sweep", lenses],
        "playing the clip": [*posed, "--frames", str(frames)],
        "with `physics`": [*swung, "--frames", str(frames)],
        "with `physics`, a tenth as many frames": [*swung, "--frames", str(frames // 10)],
    }
    with tempfile.TemporaryDirectory() as folder:
        results = median_runs(list(runs.values()), Path(folder), rounds=1)
    print_head(f"{frames} frames", "seconds", "ratio")
    for label, run in zip(runs, results):
        print_row(label, f"{run.cpu_seconds:.2f}", f"{run.cpu_seconds / results[0].cpu_seconds:.2f}")


if __name__ == "__main__":
    main()
