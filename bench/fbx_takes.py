#!/usr/bin/python3
"""Times the loading of an FBX file with many takes, against `assimp info`. Usage: bench/fbx_takes.py [PROGRAM]

The file is made here, in the shape that Blender gives a game character: a skinned mesh, and takes in which each of
the nine channels of every bone has a key on every frame.
"""
import array
import math
import struct
import sys
import tempfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path

from measure import median_runs, print_head, print_row

BONES, TAKES, FRAMES, SIDES = 41, 76, 36, 96
TICKS_PER_FRAME = 46186158000 // 30


@dataclass
class Record:
    name: str
    values: bytes = b""
    count: int = 0
    children: list["Record"] = field(default_factory=list)

    def write(self, out: bytearray) -> None:
        start = len(out)
        out += struct.pack("<IIIB", 0, self.count, len(self.values), len(self.name)) + self.name.encode() + self.values
        for child in self.children:
            child.write(out)
        out += bytes(13 if self.children else 0)
        struct.pack_into("<I", out, start, len(out))


def record(name: str, *values: int | float | str | bytes, children: list[Record] | None = None) -> Record:
    """A value in bytes is one that is encoded already."""
    def encode(value: int | float | str | bytes) -> bytes:
        if isinstance(value, str):
            return struct.pack("<cI", b"S", len(value)) + value.encode()
        if isinstance(value, bytes):
            return value
        return struct.pack("<cd", b"D", value) if isinstance(value, float) else struct.pack("<ci", b"I", value)
    return Record(name, b"".join(map(encode, values)), len(values), children or [])


def long(value: int) -> bytes:
    return struct.pack("<cq", b"L", value)


def numbers(name: str, kind: str, values: list[int] | list[float]) -> Record:
    raw = array.array("q" if kind == "l" else kind, values).tobytes()
    data = zlib.compress(raw, 1) if len(raw) > 128 else raw
    return record(name, struct.pack("<cIII", kind.encode(), len(values), data is not raw, len(data)) + data)


def properties(*entries: tuple[int | float | str | bytes, ...]) -> Record:
    return record("Properties70", children=[record("P", *entry) for entry in entries])


class Scene:
    def __init__(self) -> None:
        self.objects: list[Record] = []
        self.connections: list[Record] = []

    def add(self, kind: str, name: str, subtype: str, parent: int | None, *children: Record) -> int:
        number = len(self.objects) + 1
        self.objects.append(record(kind, long(number), f"{name}\0\1{kind}", subtype,
                                   children=[record("Version", 100), *children]))
        if parent is not None:
            self.connect(number, parent)
        return number

    def connect(self, child: int, parent: int, *driven: str) -> None:
        self.connections.append(record("C", "OP" if driven else "OO", long(child), long(parent), *driven))


def add_character(scene: Scene) -> list[int]:
    """A tube, with a ring of vertices on each bone. Returns the bones."""
    vertices = [value for ring in range(BONES) for side in range(SIDES)
                for value in (math.cos(side * math.tau / SIDES), ring, -math.sin(side * math.tau / SIDES))]
    corners = [corner for ring in range(0, (BONES - 1) * SIDES, SIDES) for side in range(SIDES)
               for after in [ring + (side + 1) % SIDES]
               for corner in (ring + side, after, after + SIDES, ~(ring + side + SIDES))]
    body = scene.add("Model", "body", "Mesh", 0, properties())
    mesh = scene.add("Geometry", "body", "Mesh", body, numbers("Vertices", "d", vertices),
                     numbers("PolygonVertexIndex", "i", corners))
    skin = scene.add("Deformer", "skin", "Skin", mesh)
    bones: list[int] = []
    for ring in range(BONES):
        bones.append(scene.add("Model", f"bone{ring}", "LimbNode", bones[-1] if bones else 0,
                               properties(("Lcl Translation", "Lcl Translation", "", "A", 0.0, float(ring > 0), 0.0))))
        cluster = scene.add("Deformer", f"bone{ring}", "Cluster", skin,
                            numbers("Indexes", "i", list(range(ring * SIDES, (ring + 1) * SIDES))),
                            numbers("Weights", "d", [1.0] * SIDES),
                            *[numbers(name, "d", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1])
                              for name, y in [("Transform", -ring), ("TransformLink", ring)]])
        scene.connect(bones[-1], cluster)
    return bones


def add_take(scene: Scene, number: int, bones: list[int]) -> None:
    take = scene.add("AnimationStack", f"take{number}", "", None,
                     properties(("LocalStop", "KTime", "Time", "", long((FRAMES - 1) * TICKS_PER_FRAME))))
    layer = scene.add("AnimationLayer", "layer", "", take)
    times = numbers("KeyTime", "l", [frame * TICKS_PER_FRAME for frame in range(FRAMES)])
    linear = [numbers("KeyAttrFlags", "i", [0x6104]), numbers("KeyAttrDataFloat", "f", [0.0] * 4),
              numbers("KeyAttrRefCount", "i", [FRAMES])]
    for bone in bones:
        for driven, rest, swing in [("Translation", (0, 1, 0), 0.01), ("Rotation", (0, 0, 0), 5),
                                    ("Scaling", (1, 1, 1), 1e-6)]:
            node = scene.add("AnimationCurveNode", driven[0], "", layer,
                             properties(*[(f"d|{axis}", "Number", "", "A", 0.0) for axis in "XYZ"]))
            scene.connect(node, bone, f"Lcl {driven}")
            for axis, middle in zip("XYZ", rest):
                values = [middle + swing * math.sin(frame / 5 + len(scene.objects)) for frame in range(FRAMES)]
                curve = scene.add("AnimationCurve", "", "", None, times, numbers("KeyValueFloat", "f", values), *linear)
                scene.connect(curve, node, f"d|{axis}")


def make_file() -> bytes:
    scene = Scene()
    bones = add_character(scene)
    for number in range(TAKES):
        add_take(scene, number, bones)
    return encode_scene(scene)


def encode_scene(scene: Scene) -> bytes:
    out = bytearray(b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", 7400))
    for section in [record("FBXHeaderExtension", children=[record("FBXVersion", 7400)]),
                    record("Objects", children=scene.objects), record("Connections", children=scene.connections)]:
        section.write(out)
    return bytes(out + bytes(176))


def report_fbx(program: str, folder: Path) -> None:
    size = (folder / "takes.fbx").write_bytes(make_file())
    peer, ours = median_runs([["assimp", "info", "takes.fbx"], [program, "info", "takes.fbx"]], folder, 3)
    print_head("file", "assimp info", "celrast info", "ratio", "assimp's memory", "celrast's memory")
    print_row(f"{TAKES} takes, {size / 1e6:.0f} MB", f"{peer.cpu_seconds:.2f} s", f"{ours.cpu_seconds:.3f} s",
              f"{peer.cpu_seconds / ours.cpu_seconds:.1f}×", f"{peer.peak_mb:.0f} MB", f"{ours.peak_mb:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        report_fbx(str(Path(sys.argv[1] if len(sys.argv) > 1 else "build/celrast").resolve()), Path(temporary))
