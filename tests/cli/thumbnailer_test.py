"""The thumbnailer, as a file manager uses it: it looks up a file's type, and runs the command that is listed for it."""
import configparser
import io
import os
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from model_files_test import write_3mf
from program import MODEL, PROGRAM, SOURCE, ProgramTest, animated_model, files, picture, write
from walker import walker

PLY = """ply
format ascii 1.0
element vertex 3
property float x
property float y
property float z
element face 1
property list uchar int vertex_indices
end_header
0 0 0
1 0 0
0 1 1
3 0 1 2
"""
STL = "solid a\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 1\nendloop\nendfacet\nendsolid\n"


def three_mf():
    write_3mf(archive := io.BytesIO())
    return archive.getvalue()


MODELS = {
    "a.obj": MODEL,
    "a.gltf": walker(),
    "a.glb": animated_model(),
    "a.vrm": animated_model(),
    "an upper.FBX": (SOURCE / "fuzz/seeds/rig.fbx").read_bytes(),
    "a.3mf": three_mf(),
    "a.stl": STL,
    "a.ply": PLY,
}


class Thumbnailer(ProgramTest):
    def setUp(self):
        super().setUp()
        entries = configparser.ConfigParser(interpolation=None)
        entries.read(SOURCE / "packaging/celrast.thumbnailer")
        self.entry = entries["Thumbnailer Entry"]

    def thumbnail(self, model, output):
        fields = {"celrast": PROGRAM, "%s": "48", "%i": os.path.abspath(model), "%o": os.path.abspath(output)}
        return subprocess.run([fields.get(word, word) for word in shlex.split(self.entry["Exec"])], capture_output=True)

    def test_every_format_has_a_listed_type(self):
        extensions = re.search(r"a model\s+\((.*?)\)", self.celrast("render --help").stdout, re.DOTALL)[1]
        self.assertEqual(set(re.findall(r"\.\w+", extensions)), {Path(name).suffix.lower() for name in MODELS})
        write("share/mime/packages/celrast.xml", (SOURCE / "packaging/celrast-mime.xml").read_text())
        environment = {**os.environ, "XDG_DATA_HOME": os.path.abspath("share"), "GIO_USE_VFS": "local"}
        subprocess.run(["update-mime-database", "share/mime"], env=environment, check=True)
        names = [write(name, content) for name, content in {**MODELS, "world.vrm": "#VRML V2.0 utf8\n"}.items()]
        listing = subprocess.check_output(["gio", "info", "-a", "standard::content-type", *names], env=environment)
        *types, vrml = re.findall(r"content-type: (\S+)", listing.decode())
        self.assertEqual(sorted(types), sorted(self.entry["MimeType"].split(";")[:-1]))
        self.assertEqual(vrml, "model/vrml")

    def test_it_writes_a_png_whatever_the_name(self):
        for number, (name, content) in enumerate(MODELS.items()):
            with self.subTest(name):
                # Some file managers make the file first, and some give it no suffix or a random one.
                output = write(f"made{number}.x7Qa", "") if number % 2 else f"new{number}"
                result = self.thumbnail(write(name, content), output)
                self.assertEqual((result.returncode, result.stdout), (0, b""), result.stderr)
                image = picture(output)
                self.assertEqual((image.size, image.getpixel((0, 0))[3]), ((48, 48), 0))
                self.assertGreater(max(image.getchannel("A").crop(image.getbbox()).size), 38)

    def test_a_damaged_model_gets_no_picture(self):
        self.assertEqual(self.thumbnail(write("a.glb", animated_model()[:100]), "out.png").returncode, 2)
        self.assertEqual(list(files()), ["a.glb"])


if __name__ == "__main__":
    unittest.main()
