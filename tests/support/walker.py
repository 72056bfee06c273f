"""A figure of boxes with clips whose motion is known, as the text of a glTF file.

It is 1.6 tall and faces +Z. Its feet are a magenta slab, 0.8 square and 0.1 high, centred on the origin. It holds a
white sword that is 0.02 thick.

    Idle   1 s    the hips bob by 0.02
    Walk   1 s    the root travels 3 along +Z at one speed, and the hips bob by 0.1
    Tread  1 s    the same, without the travel
    Dash   1 s    the root stands, travels 2 along +X in the middle half, and stands
    Fall   0.5 s  the hips go 0.6 back and 0.3 down, and the feet stay
    Pose   0 s    the figure at rest
"""
import base64
import json
import math
import struct

Vector = tuple[float, float, float]
ROOT, HIPS, FEET = 0, 1, 2
HIP_HEIGHT = 0.6


def hips_and_feet(offsets: list[Vector]) -> dict[int, list[Vector]]:
    """Moves the hips, and the feet, which hang from them, back by as much."""
    return {HIPS: [(x, HIP_HEIGHT + y, z) for x, y, z in offsets],
            FEET: [(-x, 0.05 - HIP_HEIGHT - y, -z) for x, y, z in offsets]}


def bob(height: float) -> dict[int, list[Vector]]:
    return hips_and_feet([(0, height * math.sin(math.pi * key / 8) ** 2, 0) for key in range(9)])


CLIPS: dict[str, tuple[float, dict[int, list[Vector]]]] = {
    "Idle": (1, bob(0.02)),
    "Walk": (1, {**bob(0.1), ROOT: [(0, 0, 0), (0, 0, 3)]}),
    "Tread": (1, bob(0.1)),
    "Dash": (1, {ROOT: [(0, 0, 0), (0, 0, 0), (1, 0, 0), (2, 0, 0), (2, 0, 0)]}),
    "Fall": (0.5, hips_and_feet([(0, 0, 0), (0, -0.3, -0.6)])),
    "Pose": (0, {ROOT: [(0, 0, 0)]}),
}


def walker(clips: dict[str, tuple[float, dict[int, list[Vector]]]] = CLIPS) -> str:
    data = bytearray()
    accessors: list[dict[str, object]] = []

    def add(values: list[tuple[float, ...]]) -> int:
        accessors.append({"bufferView": 0, "byteOffset": len(data), "componentType": 5126, "count": len(values),
                          "type": "SCALAR" if len(values[0]) == 1 else "VEC3",
                          "min": [min(column) for column in zip(*values)],
                          "max": [max(column) for column in zip(*values)]})
        for value in values:
            data.extend(struct.pack(f"<{len(value)}f", *value))
        return len(accessors) - 1

    corners: list[tuple[float, ...]] = []
    for axis in range(3):
        for side in (-0.5, 0.5):
            for u, v in [(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)]:
                point = (side, u * side, v / 2)
                corners.append(point[-axis:] + point[:-axis])
    cube = add(corners)
    animations = []
    for name, (seconds, tracks) in clips.items():
        samplers = [{"input": add([(seconds * key / max(len(keys) - 1, 1),) for key in range(len(keys))]),
                     "output": add(list(keys))} for keys in tracks.values()]
        channels = [{"sampler": i, "target": {"node": node, "path": "translation"}} for i, node in enumerate(tracks)]
        animations.append({"name": name, "samplers": samplers, "channels": channels})
    colors = [[1, 0, 1, 1], [0.05, 0.2, 0.8, 1], [0.9, 0.6, 0.3, 1], [1, 1, 1, 1]]
    return json.dumps({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [ROOT]}],
        "nodes": [{"name": "Root", "children": [HIPS]},
                  {"name": "Hips", "translation": [0, HIP_HEIGHT, 0], "children": [FEET, 3, 4, 5]},
                  {"name": "Feet", "mesh": 0, "translation": [0, 0.05 - HIP_HEIGHT, 0], "scale": [0.8, 0.1, 0.8]},
                  {"name": "Body", "mesh": 1, "translation": [0, 0.2, 0], "scale": [0.4, 0.8, 0.3]},
                  {"name": "Head", "mesh": 2, "translation": [0, 0.8, 0], "scale": [0.5, 0.4, 0.5]},
                  {"name": "Sword", "mesh": 3, "translation": [0.57, 0.45, 0], "scale": [0.02, 0.9, 0.02],
                   "rotation": [0, 0, -0.13053, 0.99144]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": color}} for color in colors],
        "meshes": [{"primitives": [{"attributes": {"POSITION": cube}, "material": i}]} for i in range(len(colors))],
        "animations": animations,
        "accessors": accessors,
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"byteLength": len(data), "uri": "data:application/octet-stream;base64,"
                     + base64.b64encode(data).decode()}],
    })
