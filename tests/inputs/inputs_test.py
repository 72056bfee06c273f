"""Whole files, as people save them, through the program.

same/ holds one model in the forms that exporters write. refused/ holds files that must be refused, with a word that
the message must hold in refused.tsv.
"""
import json
import resource
import shlex
import struct
import unittest
from pathlib import Path

from PIL import Image, ImageChops
from program import SANITIZED, SOURCE, ProgramTest, picture, write

INPUTS = SOURCE / "tests/inputs"
ASSIMP = Path("/usr/share/assimp/models")


def differing_pixels(first, second, levels=2):
    red, green, blue = ImageChops.difference(first, second).split()[:3]
    return sum(ImageChops.lighter(ImageChops.lighter(red, green), blue).histogram()[levels + 1:])


class ModelTest(ProgramTest):
    def draw(self, model, options="--size 320x240"):
        """The picture, and the messages."""
        messages = self.celrast(f"render {shlex.quote(str(model))} -o out.png {options}").stderr
        return picture("out.png"), messages


class SavedForms(ModelTest):
    GUESSED = {"authors_path", "black_kd_with_map", "decimal_commas", "lone_tr_1", "wrong_case"}

    def test_each_form_gives_the_same_picture(self):
        clean, _ = self.draw(INPUTS / "same/clean/model.obj")
        self.assertGreater(len(clean.getcolors(100_000)), 50)
        forms = sorted((INPUTS / "same").iterdir())
        self.assertEqual(len(forms), 19)
        for form in forms:
            with self.subTest(form.name):
                image, messages = self.draw(form / "model.obj", "--size 320x240 --strict")
                self.assertLessEqual(differing_pixels(image, clean), 20)
                self.assertEqual("warning" in messages, form.name in self.GUESSED, messages)

    def test_refused_files(self):
        rows = [line.split("\t") for line in (INPUTS / "refused.tsv").read_text().splitlines()]
        self.assertEqual(sorted(name for name, _ in rows), sorted(path.name for path in (INPUTS / "refused").iterdir()))
        for name, word in rows:
            with self.subTest(name):
                self.assert_refused(f"render {shlex.quote(str(INPUTS / 'refused' / name))}", word)

    def test_a_missing_texture_warns_unless_strict(self):
        for name in ["model.obj", "model.mtl"]:
            write(name, (INPUTS / "same/clean" / name).read_bytes())
        self.assert_refused("render model.obj --strict", "paint.png")
        self.assertIn("paint.png", self.draw("model.obj")[1])

    def test_an_inside_out_model_draws_whole(self):
        lines = (INPUTS / "same/clean/model.obj").read_text().splitlines()
        for name in ["model.mtl", "paint.png"]:
            write(name, (INPUTS / "same/clean" / name).read_bytes())
        faces = [i for i, line in enumerate(lines) if line.startswith("f ")]
        for i in faces[::2]:
            lines[i] = "f " + " ".join(reversed(lines[i].split()[1:]))
        clean, _ = self.draw(INPUTS / "same/clean/model.obj")
        self.assertLessEqual(differing_pixels(self.draw(write("model.obj", "\n".join(lines)))[0], clean), 20)


class PictureFormats(ModelTest):
    def test_each_format_is_drawn_as_pillow_reads_it(self):
        source = Image.merge("RGB", [Image.linear_gradient("L").rotate(angle) for angle in (0, 90, 180)])
        source = source.resize((37, 37))
        grey = source.getchannel(0)
        deep = Image.frombytes("I;16", grey.size, bytes(byte for level in grey.tobytes() for byte in (level, level)))
        for name, image, options in [
            ("a.png", source, {}), ("palette.png", source.quantize(16), {}), ("grey.png", grey, {}),
            ("deep.png", deep, {}), ("a.bmp", source, {}), ("a.tga", source, {}),
            ("packed.tga", source, {"rle": True, "orientation": 1}), ("a.webp", source, {"lossless": True}),
            ("a.jpg", source, {"subsampling": 0}), ("progressive.jpg", source, {"subsampling": 0, "progressive": True}),
            ("halved.jpg", source, {}), ("grey.jpg", grey, {}), ("print.jpg", source.convert("CMYK"), {}),
        ]:
            with self.subTest(name):
                image.save(name, **options)
                write("a.toml", f"""
                    camera = {{ projection = "orthographic", ortho_height = 2, position = [0, 0, 5] }}
                    [[objects]]
                    shape = "plane"
                    rotation = [90, 0, 0]
                    material = {{ shading = "unlit", texture = "{name}", texture_filter = "nearest" }}""")
                expected = (grey if image is deep else picture(name)).convert("RGB")
                drawn, _ = self.draw("a.toml", "--size 37x37")
                self.assertEqual(differing_pixels(drawn, expected, 3 if name.endswith("jpg") else 0), 0)

    def test_damaged_jpeg_files(self):
        Image.linear_gradient("L").save("whole.jpg")
        whole = Path("whole.jpg").read_bytes()
        scan = whole.index(b"\xFF\xDA")
        overfull_huffman_table = b"\xFF\xC4\x10\x03\x00" + b"\xFF" * 4096
        write("a.toml", 'objects = [{ shape = "plane", material.texture = "a.jpg" }]')
        for message, content in {"damaged": whole[:scan] + overfull_huffman_table + whole[scan:],
                                 "cut short": whole[:scan + 100]}.items():
            write("a.jpg", content)
            self.assert_refused("render a.toml", message)
        write("a.jpg", whole[:scan] + b"padding" + whole[scan:])
        padded, _ = self.draw("a.toml")
        write("a.jpg", whole)
        self.assert_same_picture(padded, self.draw("a.toml")[0])


class Limits(ModelTest):
    def assert_over_the_limit(self, model, message="the limit is"):
        """With far too little memory to have tried."""
        self.assert_refused(f"render {model} --threads 2", message,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (1 << 29, 1 << 29)))

    def setUp(self):
        super().setUp()
        if SANITIZED:
            self.skipTest("AddressSanitizer cannot start under a memory limit")

    def test_triangles(self):
        with open("a.stl", "wb") as file:
            file.write(bytes(80) + struct.pack("<I", 60_000_000))
            file.truncate(84 + 50 * 60_000_000)
        self.assert_over_the_limit("a.stl")

    def test_points(self):
        count = 50_000_001  # Past the limit of triangles too, which is not the one to name.
        with open("a.ply", "w") as file:
            file.write(f"ply\nformat binary_little_endian 1.0\nelement vertex {count}\n"
                       "property uchar x\nproperty uchar y\nend_header\n")
            file.truncate(200 + 2 * count)
        write("a.gltf", json.dumps({"asset": {"version": "2.0"},
                                    "accessors": [{"count": count, "type": "VEC3", "componentType": 5126}],
                                    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 0}]}]}))
        for model in ["a.ply", "a.gltf"]:
            self.assert_over_the_limit(model, f"{count} points and lines; the limit is 6250000")

    def test_textures(self):
        def textured(sides):
            model = library = ""
            for i, side in enumerate(sides):
                write(f"{i}.tga", struct.pack("<3B9x2H2B", 0, 0, 10, side, side, 32, 8) + bytes(100))
                library += f"newmtl m{i}\nmap_Kd {i}.tga\n"
                model += f"usemtl m{i}\nf 1 2 3\n"
            write("a.mtl", library)
            return write("a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n" + model)

        self.assert_over_the_limit(textured([60_000]))
        self.assert_over_the_limit(textured([11_000] * 5))


class AssimpModels(ModelTest):
    """Debian's assimp-testmodels."""

    REFUSED = {
        "PLY/issue623.ply": "list",
        "PLY/pond.0.ply": "cut short",
        "glTF2/BoxTextured-glTF-techniqueWebGL/BoxTextured.gltf": "KHR_technique_webgl",
        "glTF2/BoxWithInfinites-glTF-Binary/BoxWithInfinites.glb": "infinite",
        "glTF2/IndexOutOfRange/AllIndicesOutOfRange.gltf": "uses vertex 65535",
        "glTF2/IndexOutOfRange/IndexOutOfRange.gltf": "uses vertex 255",
        "glTF2/MissingBin/BoxTextured.gltf": "BoxTextured0.bin",
        "glTF2/RecursiveNodes/RecursiveNodes.gltf": "cycle",
        "glTF2/SchemaFailures/sceneWrongType.gltf": "scene must be",
        "glTF2/TestNoRootNode/NoScene.gltf": "0 scenes",
        "glTF2/TestNoRootNode/SceneWithoutNodes.gltf": "nothing to draw",
        "glTF2/wrongTypes/badArray.gltf": "must be a list",
        "glTF2/wrongTypes/badExtension.gltf": "KHR_texture_transform must be",
        "glTF2/wrongTypes/badNumber.gltf": "must be a number",
        "glTF2/wrongTypes/badObject.gltf": "must be an object",
        "glTF2/wrongTypes/badString.gltf": "must be text",
        "glTF2/wrongTypes/badUint.gltf": "must be a whole number",
        "invalid/empty.obj": "empty",
        "invalid/empty.ply": "empty",
        "invalid/malformed.obj": "malformed.obj:23",
    }
    WARNED = {"glTF2/IncorrectVertexArrays/Cube.gltf", "invalid/malformed2.obj"}

    def test_each_file_draws_or_says_why_not(self):
        names = sorted(str(path.relative_to(ASSIMP)) for folder in ["OBJ", "glTF2", "STL", "PLY", "invalid"]
                       for path in (ASSIMP / folder).rglob("*")
                       if path.suffix.lower() in {".obj", ".gltf", ".glb", ".stl", ".ply"})
        self.assertGreater(len(names), 80)
        for name in names:
            with self.subTest(name):
                if name in self.REFUSED:
                    self.assert_refused(f"render {ASSIMP / name}", self.REFUSED[name])
                    continue
                image, messages = self.draw(ASSIMP / name, "--size 96x96 --background transparent")
                self.assertIsNotNone(image.getchannel("A").getbbox())
                if name in self.WARNED:
                    self.assertIn("warning", messages)

    def test_one_model_in_two_formats(self):
        """By their normals, without outlines: Draco rounds positions, which moves thin lines."""
        options = "--size 320x240 --shading normals --set objects.0.auto_style=false"
        for first, second in [
            ("glTF2/draco/2CylinderEngine.gltf", "glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb"),
            ("STL/Spider_ascii.stl", "STL/Spider_binary.stl"),
            ("PLY/cube.ply", "PLY/cube_binary.ply"),
        ]:
            with self.subTest(first):
                pictures = [self.draw(ASSIMP / name, options)[0] for name in (first, second)]
                self.assertLess(differing_pixels(*pictures, levels=24), 320 * 240 / 100)


if __name__ == "__main__":
    unittest.main()
