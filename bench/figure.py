"""Makes the benchmarks' character: a skinned, textured figure of 22,000 triangles, with a walk, as a .glb file.

It stands in for a game character, which the project cannot ship. As in those, parts overlap and hide each other.
"""
import json
import math
import struct
import zlib
from dataclasses import dataclass, field
from pathlib import Path

Point = tuple[float, float, float]
TEXTURE_SIDE = 1024
# The texture is a column of stripes, one for each of these colours.
SKIN, HAIR, COAT, TROUSERS, BOOTS = range(5)
COLORS = [(244, 204, 176), (150, 84, 52), (58, 110, 178), (70, 70, 92), (118, 76, 48)]
# Each bone's parent, its place at rest, and how far the walk swings it, in degrees.
BONES: list[tuple[int, Point, float]] = [(-1, (0, 0.9, 0), 2), (0, (0, 1.15, 0), -4), (1, (0, 1.42, 0), 5)]
for side in (1, -1):
    first = len(BONES)
    BONES += [(1, (0.2 * side, 1.34, 0), -30 * side), (first, (0.29 * side, 1.08, 0), -20 * side),
              (0, (0.1 * side, 0.88, 0), 28 * side), (first + 2, (0.11 * side, 0.48, 0), 16 * side)]


@dataclass
class Surface:
    positions: list[float] = field(default_factory=list)
    uvs: list[float] = field(default_factory=list)
    joints: list[int] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    indices: list[int] = field(default_factory=list)

    def add_limb(self, ends: tuple[Point, Point], radius: float, bones: tuple[int, int], color: int, steps: int,
                 taper: float = 1.0, squareness: float = 0.3) -> None:
        """A closed, rounded tube that runs downwards, and bends from its first bone to its second half way."""
        start = len(self.positions) // 3
        for ring in range(steps + 1):
            along = (1 - math.cos(math.pi * ring / steps)) / 2
            x, y, z = (top + (bottom - top) * along for top, bottom in zip(*ends))
            reach = radius * (1 + (taper - 1) * along) * (4 * along * (1 - along)) ** squareness
            bend = min(max(4 * along - 1.5, 0), 1)
            for step in range(steps + 1):
                angle = 2 * math.pi * (step % steps) / steps
                self.positions += [x + reach * math.sin(angle), y, z + reach * math.cos(angle)]
                self.uvs += [step / steps, (color + 0.05 + 0.9 * along) / len(COLORS)]
                self.joints += [*bones, 0, 0]
                self.weights += [1 - bend, bend, 0, 0]
        for ring in range(steps):
            for step in range(steps):
                above = start + ring * (steps + 1) + step
                below = above + steps + 1
                self.indices += [above, below, below + 1, above, below + 1, above + 1]


def make_surface() -> Surface:
    surface = Surface()
    surface.add_limb(((0, 1.8, 0), (0, 1.4, 0)), 0.18, (2, 2), SKIN, 40, squareness=0.5)
    surface.add_limb(((0, 1.43, 0), (0, 0.82, 0)), 0.19, (1, 0), COAT, 40, taper=0.85)
    surface.add_limb(((0, 1.02, 0), (0, 0.62, 0)), 0.13, (0, 0), COAT, 32, taper=2.3, squareness=0.15)
    for lock in range(18):
        angle = math.radians(50 + 260 * lock / 17)
        x, z = math.sin(angle), math.cos(angle)
        surface.add_limb(((0.08 * x, 1.85, 0.08 * z), (0.25 * x, 1.34, 0.25 * z)), 0.09, (2, 1), HAIR, 14, taper=0.3)
    for side, arm in ((1, 3), (-1, 7)):
        surface.add_limb(((0.18 * side, 1.4, 0), (0.36 * side, 0.85, 0)), 0.07, (arm, arm + 1), COAT, 24, taper=0.8)
        surface.add_limb(((0.35 * side, 0.9, 0), (0.38 * side, 0.76, 0)), 0.05, (arm + 1, arm + 1), SKIN, 14)
        surface.add_limb(((0.1 * side, 0.92, 0), (0.12 * side, 0.1, 0)), 0.1, (arm + 2, arm + 3), TROUSERS, 24, 0.6)
        surface.add_limb(((0.12 * side, 0.3, 0), (0.12 * side, 0, 0.04)), 0.07, (arm + 3, arm + 3), BOOTS, 18, 1.4)
    return surface


def make_texture() -> bytes:
    def row(y: int) -> bytes:
        color = y * len(COLORS) // TEXTURE_SIDE
        shades = (1 - 0.15 * (color != SKIN) * ((x // 32 + y // 16) % 2) for x in range(TEXTURE_SIDE))
        return b"\0" + bytes(int(channel * shade) for shade in shades for channel in COLORS[color])

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", TEXTURE_SIDE, TEXTURE_SIDE, 8, 2, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(b"".join(map(row, range(TEXTURE_SIDE))))) + chunk(b"IEND", b""))


class Buffer:
    """The binary part of a .glb file, with its views and accessors."""

    def __init__(self) -> None:
        self.data = b""
        self.views: list[dict[str, int]] = []
        self.accessors: list[dict[str, object]] = []

    def add_view(self, data: bytes) -> int:
        self.views.append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)})
        self.data += data + bytes(-len(data) % 4)
        return len(self.views) - 1

    def add(self, values: list[float] | list[int], code: str, width: int) -> int:
        """`code` is that of the struct module."""
        self.accessors.append({
            "bufferView": self.add_view(struct.pack(f"<{len(values)}{code}", *values)),
            "componentType": {"f": 5126, "H": 5123}[code], "count": len(values) // width,
            "type": {1: "SCALAR", 16: "MAT4"}.get(width, f"VEC{width}"),
            "min": [min(values[i::width]) for i in range(width)], "max": [max(values[i::width]) for i in range(width)]})
        return len(self.accessors) - 1


def make_walk(buffer: Buffer) -> dict[str, object]:
    times = [key / 30 for key in range(31)]
    keys = buffer.add(times, "f", 1)
    samplers = []
    for _, _, swing in BONES:
        halves = [math.radians(swing) * math.sin(2 * math.pi * time) / 2 for time in times]
        turns = [part for half in halves for part in (math.sin(half), 0, 0, math.cos(half))]
        samplers.append({"input": keys, "output": buffer.add(turns, "f", 4)})
    return {"name": "Walk", "samplers": samplers,
            "channels": [{"sampler": bone, "target": {"node": bone, "path": "rotation"}} for bone in range(len(BONES))]}


def write_figure(file: Path) -> None:
    surface = make_surface()
    buffer = Buffer()
    nodes: list[dict[str, object]] = []
    for bone, (parent, place, _) in enumerate(BONES):
        children = [child for child, (above, _, _) in enumerate(BONES) if above == bone]
        origin = BONES[parent][1] if parent >= 0 else (0, 0, 0)
        nodes.append({"translation": [a - b for a, b in zip(place, origin)]})
        if children:
            nodes[-1]["children"] = children
    binds = [number for _, (x, y, z), _ in BONES for number in (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1)]
    attributes = {"POSITION": buffer.add(surface.positions, "f", 3), "NORMAL": buffer.add(normals_of(surface), "f", 3),
                  "TEXCOORD_0": buffer.add(surface.uvs, "f", 2), "JOINTS_0": buffer.add(surface.joints, "H", 4),
                  "WEIGHTS_0": buffer.add(surface.weights, "f", 4)}
    document = {
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0, len(nodes)]}], "nodes": [*nodes, {"mesh": 0, "skin": 0}],
        "skins": [{"joints": list(range(len(BONES))), "inverseBindMatrices": buffer.add(binds, "f", 16)}],
        "meshes": [{"primitives": [{"attributes": attributes, "indices": buffer.add(surface.indices, "H", 1),
                                    "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}], "textures": [{"source": 0}],
        "images": [{"bufferView": buffer.add_view(make_texture()), "mimeType": "image/png"}],
        "animations": [make_walk(buffer)], "bufferViews": buffer.views, "accessors": buffer.accessors}
    text = json.dumps({**document, "buffers": [{"byteLength": len(buffer.data)}]}).encode()
    text += b" " * (-len(text) % 4)
    file.write_bytes(struct.pack("<4sII", b"glTF", 2, 28 + len(text) + len(buffer.data))
                     + struct.pack("<I4s", len(text), b"JSON") + text
                     + struct.pack("<I4s", len(buffer.data), b"BIN\0") + buffer.data)


def normals_of(surface: Surface) -> list[float]:
    """The sum of the faces round each place, so that seams and poles are smooth."""
    points = [tuple(surface.positions[i:i + 3]) for i in range(0, len(surface.positions), 3)]
    sums = {point: [0.0, 0.0, 0.0] for point in points}
    for first in range(0, len(surface.indices), 3):
        a, b, c = (points[index] for index in surface.indices[first:first + 3])
        for axis, (i, j) in enumerate(((1, 2), (2, 0), (0, 1))):
            for corner in (a, b, c):
                sums[corner][axis] += (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i])
    return [part / math.hypot(*sums[point]) for point in points for part in sums[point]]
