"""3MF as other programs zip it, and what a run over a folder says of the models that it leaves out."""
import unittest
import zipfile

from program import MODEL, SOURCE, ProgramTest, files, picture, scene, write

CORNERS = [(0, 0, 0), (4, 0, 0), (0, 3, 0), (0, 0, 9)]
FACES = [(0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2)]


def write_3mf(path, padding=0, zip64=False):
    vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in CORNERS)
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in FACES)
    text = (f'<model unit="meter"><resources><object id="1"><mesh><vertices>{vertices}</vertices><triangles>'
            f'{triangles}</triangles></mesh></object></resources><build><item objectid="1"/></build>')
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        with archive.open("3D/3dmodel.model", "w", force_zip64=zip64) as part:
            part.write((text + " " * padding + "</model>").encode("utf-16" if zip64 else "utf-8"))


class ThreeMf(ProgramTest):
    def test_it_draws_as_an_obj_with_y_up_does(self):
        write("clean.obj", "".join(f"v {x} {z} {-y}\n" for x, y, z in CORNERS) +
              "".join(f"f {a + 1} {b + 1} {c + 1}\n" for a, b, c in FACES))
        write_3mf("plain.3mf")
        write_3mf("wide.3mf", zip64=True)
        self.celrast("render clean.obj plain.3mf wide.3mf --size 48 -o out")
        self.assert_same_picture(picture("out/plain.png"), picture("out/clean.png"))
        self.assert_same_picture(picture("out/wide.png"), picture("out/clean.png"))

    def test_an_archive_that_unpacks_too_far_is_refused(self):
        write_3mf("padded.3mf", padding=8 << 20)
        self.assert_refused("info padded.3mf", "padded.3mf: its zip archive unpacks to more than 200 times its size")


class PassedOver(ProgramTest):
    def test_formats_that_are_not_read_and_namesakes(self):
        for name in ["a.obj", "a.fbx", "b.DAE", "notes.txt"]:
            write(f"in/{name}", MODEL)
        write_3mf("in/c.3mf")
        said = self.celrast("render in --size 16 -o out").stderr
        self.assertIn("passed over 1 model file for a namesake in another format: in/a.fbx\n", said)
        self.assertIn("passed over 1 model file in a format that is not read: in/b.DAE\n", said)
        self.assertEqual(sorted(files("out")), ["a.png", "c.png"])
        self.assertEqual(self.celrast("render in --size 16 -o out --quiet --strict").stderr, "")

    def test_clips_beside_their_character(self):
        rig = (SOURCE / "fuzz/seeds/rig.fbx").read_bytes()
        clips = rig.replace(b"PolygonVertexIndex", b"Nothing")
        write("in/hero.fbx", rig)
        write("in/run.FBX", clips)
        write("in/walk.fbx", clips.decode().encode("utf-16"))
        self.assertIn("2 model files with only clips, which are for --animation-file: in/run.FBX, in/walk.fbx\n",
                      self.celrast("render in --size 16 -o out").stderr)
        self.assertEqual(list(files("out")), ["hero.png"])
        write("in/cut.fbx", rig[:rig.index(b"PolygonVertexIndex")])
        self.assertIn("error: in/cut.fbx", self.celrast("check in", 2).stderr)

    def test_models_beside_scenes(self):
        write("in/a.toml", scene())
        for number in range(12):
            write(f"in/m{number:02}.obj", MODEL)
        self.assertRegex(self.celrast("check in").stderr,
                         "passed over 12 model files in a folder that holds scenes: in/m00.obj, .*m09.obj and 2 more")

    def test_a_folder_with_nothing_else(self):
        write("in/part.step", "")
        self.assert_refused("render in", "in a format that is not read: in/part.step")


if __name__ == "__main__":
    unittest.main()
