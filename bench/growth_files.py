"""Model files of any size, for bench/growth.py."""
import array
import io
import json
import math
import struct
import zipfile

import fbx_takes
from fbx_takes import Scene, numbers, properties

Point = tuple[float, float, float]
Triangle = tuple[int, int, int]


def hills(triangles: int) -> tuple[list[Point], list[Triangle]]:
    """A wavy square with about that many triangles."""
    side = round(math.sqrt(triangles / 2)) + 1
    points = [(x / side, y / side, 0.05 * math.sin(20 * x / side) * math.sin(17 * y / side))
              for y in range(side) for x in range(side)]
    starts = [y * side + x for y in range(side - 1) for x in range(side - 1)]
    return points, [face for a in starts for face in [(a, a + 1, a + side), (a + 1, a + side + 1, a + side)]]


def three_mf_hills(triangles: int) -> bytes:
    points, faces = hills(triangles)
    model = ('<model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources><object id="1">'
             "<mesh><vertices>" + "".join(f'<vertex x="{x:.6f}" y="{y:.6f}" z="{z:.6f}"/>' for x, y, z in points) +
             "</vertices><triangles>" + "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in faces) +
             '</triangles></mesh></object></resources><build><item objectid="1"/></build></model>')
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("3D/3dmodel.model", model)
    return out.getvalue()


def add_fbx_mesh(scene: Scene, points: list[Point], faces: list[Triangle]) -> int:
    body = scene.add("Model", "body", "Mesh", 0, properties())
    return scene.add("Geometry", "body", "Mesh", body, numbers("Vertices", "d", [v for point in points for v in point]),
                     numbers("PolygonVertexIndex", "i", [corner for a, b, c in faces for corner in (a, b, ~c)]))


def fbx_hills(triangles: int) -> bytes:
    scene = Scene()
    add_fbx_mesh(scene, *hills(triangles))
    return fbx_takes.encode_scene(scene)


def parent_of(bone: int) -> int:
    """Each bone has three children, so that a large skeleton stays within the limit on nesting."""
    return (bone - 1) // 3


def fbx_character(bones: int, clips: int) -> bytes:
    """Hills with two triangles for each bone, and clips that move every bone."""
    scene = Scene()
    points, faces = hills(2 * bones)
    skin = scene.add("Deformer", "skin", "Skin", add_fbx_mesh(scene, points, faces))
    nodes: list[int] = []
    for bone in range(bones):
        nodes.append(scene.add("Model", f"bone{bone}", "LimbNode", nodes[parent_of(bone)] if bone else 0, properties()))
        moved = list(range(bone, len(points), bones))
        scene.connect(nodes[-1], scene.add("Deformer", "", "Cluster", skin, numbers("Indexes", "i", moved),
                                           numbers("Weights", "d", [1.0] * len(moved))))
    for clip in range(clips):
        fbx_takes.add_take(scene, clip, nodes)
    return fbx_takes.encode_scene(scene)


def gltf_character(bones: int, clips: int) -> bytes:
    """The same as a GLB file."""
    data = bytearray()
    views: list[object] = []
    accessors: list[object] = []

    def add(kind: str, width: int, values: list[int] | list[float]) -> int:
        raw = array.array(kind, values).tobytes()
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": len(raw)})
        accessors.append({"bufferView": len(accessors), "componentType": 5126 if kind == "f" else 5125,
                          "count": len(values) // width, "type": f"VEC{width}" if width > 1 else "SCALAR"})
        data.extend(raw)
        return len(accessors) - 1

    points, faces = hills(2 * bones)
    primitive = {"indices": add("I", 1, [corner for face in faces for corner in face]), "attributes": {
        "POSITION": add("f", 3, [v for point in points for v in point]),
        "JOINTS_0": add("I", 4, [joint for i in range(len(points)) for joint in (i % bones, 0, 0, 0)]),
        "WEIGHTS_0": add("f", 4, [1, 0, 0, 0] * len(points))}}
    times = add("f", 1, [key / 8 for key in range(9)])
    animations = [{
        "name": f"take{clip}",
        "channels": [{"sampler": bone, "target": {"node": bone, "path": "rotation"}} for bone in range(bones)],
        "samplers": [{"input": times, "output": add("f", 4, [
            v for key in range(9) for v in (0, 0, 0.002 * math.sin(key + bone + clip), 1)])} for bone in range(bones)],
    } for clip in range(clips)]
    nodes: list[object] = [{"name": f"bone{bone}", "children": list(range(3 * bone + 1, min(3 * bone + 4, bones)))}
                           for bone in range(bones)]
    text = json.dumps({
        "asset": {"version": "2.0"}, "buffers": [{"byteLength": len(data)}], "bufferViews": views,
        "accessors": accessors, "meshes": [{"primitives": [primitive]}], "nodes": [*nodes, {"mesh": 0, "skin": 0}],
        "skins": [{"joints": list(range(bones))}], "animations": animations}).encode()
    text += b" " * (-len(text) % 4)
    return (struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(data), len(text), b"JSON") + text +
            struct.pack("<I4s", len(data), b"BIN") + data)


def bvh_clip(bones: int, frames: int) -> bytes:
    """A clip for the skeleton of those characters."""
    def joint(bone: int) -> str:
        children = "".join(map(joint, range(3 * bone + 1, min(3 * bone + 4, bones))))
        return (f"{'JOINT' if bone else 'ROOT'} bone{bone}\n{{\nOFFSET 0 0.001 0\n"
                f"CHANNELS 3 Zrotation Xrotation Yrotation\n{children}}}\n")
    motion = "".join(f"{0.2 * math.sin(frame / 9):.4f} 0 0 " * bones + "\n" for frame in range(frames))
    return f"HIERARCHY\n{joint(0)}MOTION\nFrames: {frames}\nFrame Time: 0.01\n{motion}".encode()
