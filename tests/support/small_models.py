"""Writes small model files whose right picture can be worked out by hand."""
import base64
import io
import json
import struct

from PIL import Image

from program import ProgramTest, picture, write

UNLIT = {"KHR_materials_unlit": {}}
NEAREST = {"magFilter": 9728, "minFilter": 9728}


def image_of(rows):
    """From rows of (r, g, b, a)."""
    image = Image.new("RGBA", (len(rows[0]), len(rows)))
    image.putdata([tuple(texel) for row in rows for texel in row])
    return image


def encoded(linear):
    return 255 * (12.92 * linear if linear <= 0.0031308 else 1.055 * linear ** (1 / 2.4) - 0.055)


def box_faces(low, high):
    """Six quads, counter-clockwise from outside."""
    corners = [[(low, high)[i >> axis & 1][axis] for axis in range(3)] for i in range(8)]
    quads = (0, 4, 6, 2), (1, 3, 7, 5), (0, 1, 5, 4), (2, 6, 7, 3), (0, 2, 3, 1), (4, 5, 7, 6)
    return [[corners[i] for i in quad] for quad in quads]


def triangles_of(faces):
    return [(face[0], face[i], face[i + 1]) for face in faces for i in range(1, len(face) - 1)]


def obj_text(faces):
    """Each face shows the whole texture."""
    text = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
    for face in faces:
        text += "".join("v {} {} {}\n".format(*corner) for corner in face)
        text += "f " + " ".join(f"{i - len(face)}/{i % 4 - 4}" for i in range(len(face))) + "\n"
    return text


def stl_bytes(faces):
    triangles = triangles_of(faces)
    facets = [struct.pack("<12fH", 0, 0, 0, *a, *b, *c, 0) for a, b, c in triangles]
    return struct.pack("<80sI", b"", len(triangles)) + b"".join(facets)


class Gltf:
    """The JSON is in `root`. Each method adds an item to one of its lists, and returns the item's number."""

    def __init__(self, **root):
        self.root = {"asset": {"version": "2.0"}, **root}
        self.data = b""

    def add(self, kind, item):
        self.root.setdefault(kind, []).append(item)
        return len(self.root[kind]) - 1

    def view(self, data):
        self.data += b"\0" * (-len(self.data) % 4) + data
        return self.add("bufferViews", {"buffer": 0, "byteOffset": len(self.data) - len(data), "byteLength": len(data)})

    def numbers(self, rows, code="f"):
        rows = [row if isinstance(row, (tuple, list)) else [row] for row in rows]
        data = b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)
        return self.add("accessors", {"bufferView": self.view(data), "componentType": {"f": 5126, "B": 5121}[code],
                                      "count": len(rows), "type": f"VEC{len(rows[0])}".replace("VEC1", "SCALAR")})

    def texture(self, image, sampler=NEAREST):
        """Returns a material's reference to it."""
        png = io.BytesIO()
        (image if isinstance(image, Image.Image) else image_of(image)).save(png, "PNG")
        source = self.add("images", {"bufferView": self.view(png.getvalue()), "mimeType": "image/png"})
        return {"index": self.add("textures", {"source": source, "sampler": self.add("samplers", sampler)})}

    def material(self, color=(1, 1, 1, 1), texture=None, metallic=0, **keys):
        """Unlit, unless it is given other extensions."""
        surface = {"baseColorFactor": color, "metallicFactor": metallic}
        surface.update({"baseColorTexture": texture} if texture else {})
        return self.add("materials", {"pbrMetallicRoughness": surface, "extensions": UNLIT, **keys})

    def primitive(self, faces, material):
        uvs = triangles_of([[(0, 1), (1, 1), (1, 0), (0, 0)]] * len(faces))
        attributes = {"POSITION": self.numbers([p for triangle in triangles_of(faces) for p in triangle]),
                      "TEXCOORD_0": self.numbers([uv for triangle in uvs for uv in triangle])}
        return {"attributes": attributes, "material": material}

    def node(self, faces, material, **keys):
        mesh = self.add("meshes", {"primitives": [self.primitive(faces, material)]})
        return self.add("nodes", {"mesh": mesh, **keys})

    def square(self, material, x=0, y=0, z=0, size=8, **keys):
        """A node with a square that faces +Z. By default it fills the picture of ModelTest.front()."""
        return self.node([[(x, y, z), (x + size, y, z), (x + size, y + size, z), (x, y + size, z)]], material, **keys)

    def clip(self, *channels):
        """Each channel is a JSON pointer and the accessor of its values at 0 and 2 seconds."""
        samplers = [{"input": self.numbers([0, 2]), "output": values} for _, values in channels]
        targets = [{"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": p}}} for p, _ in channels]
        return self.add("animations", {"samplers": samplers,
                                       "channels": [{"sampler": i, "target": t} for i, t in enumerate(targets)]})

    def save(self, name="a.gltf"):
        uri = "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
        buffers = [{"byteLength": len(self.data), "uri": uri}, *self.root.get("buffers", [])]
        write(name, json.dumps({**self.root, "buffers": buffers}))
        return name


class ModelTest(ProgramTest):
    def draw(self, arguments):
        """Keeps the messages in `self.said`."""
        self.said = self.celrast(f"render {arguments} --threads 1 -o drawn.png").stderr
        return picture("drawn.png").convert("RGBA")

    def front(self, model, options="", size=8):
        """The square from (0, 0) to (8, 8), unlit, on nothing."""
        name = model.save() if isinstance(model, Gltf) else model
        camera = "camera={projection='orthographic',ortho_height=8,position=[4,4,9],target=[4,4,0]}"
        return self.draw(f'{name} --size {size} --background transparent --shading unlit --set "{camera}" '
                         f"--set objects.0.auto_style=false {options}")

    def assert_pixel(self, image, place, expected, within=1):
        """`place` is from the top-left corner. Fewer than four channels may be given."""
        found = image.getpixel(place)
        self.assertTrue(all(abs(a - b) <= within for a, b in zip(found, expected)), f"{found} is not {expected}")
