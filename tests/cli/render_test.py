"""`celrast render`: inputs, outputs, and the options of one picture."""
import os
import resource
import unittest
from pathlib import Path

from PIL import Image
from program import MODEL, ProgramTest, animated_model, files, picture, scene, write


class OnePicture(ProgramTest):
    def setUp(self):
        super().setUp()
        write("in/a.toml", scene())

    def test_default_name(self):
        result = self.celrast("render in/a.toml")
        self.assertEqual((result.stdout, result.stderr), ("a.png\n", ""))
        image = picture("a.png")
        self.assertEqual((image.mode, image.size), ("RGB", (32, 24)))
        self.assertEqual([image.getpixel((0, 0)), image.getpixel((16, 12))], [(0, 0, 255), (0xE0, 0x70, 0x3A)])

    def test_short_forms_and_set(self):
        self.celrast("render in/a.toml --size 701x333 --samples 1 --background transparent -q "
                     "--set objects.0.material.color=#102030 --set 'camera.position=[0, 0, 9]'")
        image = picture("a.png")
        self.assertEqual(image.size, (701, 333))
        self.assertEqual({color for _, color in image.getcolors()}, {(0, 0, 0, 0), (16, 32, 48, 255)})

    def test_a_misplaced_key_or_option(self):
        write("b.toml", scene())
        self.assert_refused("render b.toml --set fov=20", '"fov" (it is a key of camera)')
        self.assertNotIn("did you mean", self.celrast("check b.toml --threads 1", 2).stderr)
        self.assertNotIn("did you mean", self.celrast("check b.toml --set palette=a.hex", 2).stderr)

    def test_a_value_for_a_like_option_names_that_option(self):
        write("b.toml", scene())
        for given, meant in {"--shader cel": "goes to --shading", "--shading a.frag": "goes to --shader",
                             "--frame 8": "goes to --frames", "--animation run.fbx": "--animation-file"}.items():
            self.assert_refused(f"render b.toml {given}", meant)
        self.assertIn("an output is named with -o", self.celrast("render b.toml out.png", 2).stderr)

    def test_a_missing_clip_is_reported_once(self):
        write("hero.glb", animated_model())
        write("b.toml", '[[objects]]\nmesh = "hero.glb"\nanimation = "Run"\nhide = "Body"\n')
        self.assertRegex(self.celrast("check b.toml -q", 2).stderr, r"\Aerror: b.toml:3:.*no animation.*\n\Z")

    def test_shading(self):
        self.celrast("render in/a.toml --shading normals --set 'camera.position=[0, 0, 9]'")
        self.assertEqual(picture("a.png").getpixel((16, 12))[2], 255)

    def test_same_picture_on_any_threads_and_on_standard_output(self):
        self.celrast("render in/a.toml --size 900x700 --threads 1")
        for options in ["--threads 2", "--threads 7", "--isa " + self.records("info")[0]["instruction_sets"][0]]:
            write("piped.png", self.celrast(f"render in/a.toml --size 900x700 -o - {options}", text=False).stdout)
            self.assert_same_picture(picture("piped.png"), picture("a.png"))

    def test_output_folders(self):
        Path("there").mkdir()
        for arguments in ["in/a.toml -o there", "in/a.toml -o new/", "in -o other", "in -o named.png"]:
            self.celrast("render " + arguments)
        self.assertEqual(list(files()), ["in/a.toml", "named.png", "new/a.png", "other/a.png", "there/a.png"])

    def test_passes(self):
        self.celrast("render in/a.toml -o b.png --pass depth,id --pass normal --set 'camera.position=[0, 0, 9]' "
                     "--set camera.near=7 --set camera.far=11")
        self.assertEqual(list(files()), ["b.depth.png", "b.id.png", "b.normal.png", "b.png", "in/a.toml"])
        depth = picture("b.depth.png")
        self.assertEqual(depth.getpixel((0, 0)), 0)
        self.assertAlmostEqual(depth.getpixel((16, 12)), 1 + 65534 * 0.75, delta=1)
        self.assertEqual(picture("b.normal.png").getpixel((16, 12))[2:], (255, 255))
        self.assertEqual(len(picture("b.id.png").getcolors()), 2)

    def test_bad_usage(self):
        write("taken", "")
        for arguments, message in {
            "": "Usage:",
            "rendre": 'did you mean "render"?',
            "in/a.toml": 'did you mean "celrast render in/a.toml"?',
            "render": "needs INPUT",
            "render gone.toml": "gone.toml",
            "schema extra": 'unexpected argument "extra"',
        }.items():
            with self.subTest(arguments):
                self.assert_refused(arguments, message)
        for options, message in {
            "--sise 1x1": 'did you mean "--size"?',
            "--size": "--size",
            "--size 0x5": "1920x1080",
            "--size 16385x1": "16384",
            "--size 1e2x5": "1920x1080",
            "--samples 3": "--samples 3",
            "--background --quiet": "needs a value",
            "--shading cell": "cel",
            "--set camera.fov": "KEY=VALUE",
            "--set camera.fvo=1": '"fov"',
            "--threads -1": "whole number",
            "--isa mmx": "sse4",
            "--shard 2/2": "I/N",
            "--pass specular": "depth",
            "--time nan": "seconds",
            "--time 1 --frames 2": "choose one",
            "--turntable 0": "whole number",
            "--turntable 1000 --sweep camera.fov=1,2 --frames 1000": "limit",
            "--turntable 5 --size 16384 --sheet": "limit",
            "--turntable 2 -o b.png": "--sheet",
            "--turntable 2 -o taken": "need a folder",
            "--pass id -o -": "one picture",
            "--json -o -": "standard output",
            "-o b.tiff": "end the name in .png",
            "-o no/b.png": "no/b.png",
            "-o ''": "needs a value",
        }.items():
            with self.subTest(options):
                self.assert_refused("render in/a.toml " + options, message)

    def test_a_failed_write_leaves_the_old_picture(self):
        self.celrast("render in/a.toml")
        self.assert_refused("render in/a.toml --size 600", "a.png: cannot write",
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
        with open("/dev/full", "w") as full:
            self.assert_refused("render in/a.toml -o -", "No space left", stdout=full)

    def test_a_missing_texture_is_an_error_only_when_strict(self):
        write("m.obj", "mtllib m.mtl\nusemtl paint\n" + MODEL)
        write("m.mtl", "newmtl paint\nmap_Kd gone.png\n")
        self.assert_refused("render m.obj --strict", "gone.png")
        self.assert_refused("test m.obj --golden golden --update", "gone.png")
        self.assertEqual(self.celrast("render m.obj --size 16 --turntable 3").stderr.count("warning:"), 1)


class Folders(ProgramTest):
    def test_the_tree_is_mirrored(self):
        for name in ["a.toml", "x/y/b.v2.toml", ".hidden/c.toml"]:
            write("in/" + name, scene())
        write("in/x/m.obj", MODEL)
        write("models/deep/m.OBJ", MODEL)
        self.celrast("render in models -o out --size 8")
        self.assertEqual(list(files("out")), ["a.png", "deep/m.png", "x/y/b.v2.png"])

    def test_the_schema_and_a_repeated_input_are_passed_over(self):
        write("in/a.toml", scene())
        write("in/celrast.schema.json", self.celrast("schema").stdout)
        self.assertEqual(self.celrast("render in in/a.toml -o out").stdout, "out/a.png\n")

    def test_an_empty_folder_is_refused(self):
        write("in/notes.txt", "")
        self.assert_refused("render in", "no scene or model")

    def test_one_bad_scene_does_not_stop_the_rest(self):
        write("in/a.toml", scene())
        write("in/b.toml", "[camera]\nfvo = 1\n")
        write("in/c.toml", scene())
        self.assertIn("in/b.toml:2:1", self.celrast("render in -o out", 2).stderr)
        self.assertEqual(list(files("out")), ["a.png", "c.png"])
        records = self.records("render in -o out", 2)
        self.assertEqual([(record["status"], record.get("output")) for record in records],
                         [("written", "out/a.png"), ("error", None), ("written", "out/c.png")])
        self.assertIn("fvo", records[1]["error"])

    def test_large_and_small_pictures_together(self):
        """On this many threads the large one takes its turn alone."""
        write("in/a.toml", scene().replace("= 32", "= 2100").replace("= 24", "= 2100"))
        write("in/b.toml", scene())
        self.assertEqual(self.celrast("render in --threads 16").stdout, "a.png\nb.png\n")
        self.assertEqual(picture("a.png").getpixel((1000, 1000)), (0xE0, 0x70, 0x3A))


class Overwriting(ProgramTest):
    def setUp(self):
        super().setUp()
        Image.new("RGB", (2, 2), "red").save("a.png")

    def test_its_own_texture(self):
        write("a.toml", scene(material=', texture = "a.png"'))
        os.symlink("a.png", "link.png")
        for options in ["", "-o ./a.png", "-o link.png", "-o a.toml", "--resume"]:
            self.assert_refused("render a.toml " + options, "refusing to replace")
        self.assert_refused("test a.toml --golden . --update", "refusing to replace")

    def test_the_texture_of_another_scene(self):
        write("a.toml", scene())
        write("z.toml", scene(material=', texture = "a.png"'))
        self.assert_refused("render . --shard 0/2", "refusing to replace")
        self.celrast("render .", 2)
        self.assertEqual(picture("a.png").size, (2, 2))
        self.assertEqual(picture("z.png").size, (32, 24))

    def test_the_texture_of_a_scene_that_does_not_load(self):
        write("a.toml", scene())
        write("m.obj", "mtllib m.mtl\nusemtl paint\n" + MODEL)
        write("m.mtl", "newmtl paint\nmap_Kd a.png\n")
        for text in ['objects = [{ mesh = "m.obj", scal = 2 }]', scene(material=', texture = "a.png"') + "[[oops"]:
            write("z.toml", text)
            self.assert_refused("render .", "refusing to replace")

    def test_a_scene_or_model_that_is_no_input(self):
        write("b.toml", scene())
        for name in ["other.toml", "other.obj"]:
            write(name, "# kept")
            self.assert_refused(f"render b.toml -o {name}", "refusing to replace")
            self.assert_refused(f"diff a.png a.png -o {name}", "refusing to replace")

    def test_a_replaced_picture_keeps_its_permissions(self):
        write("b.toml", scene())
        os.chmod("a.png", 0o600)
        self.celrast("render b.toml -o a.png")
        self.assertEqual((picture("a.png").size, os.stat("a.png").st_mode & 0o777), ((32, 24), 0o600))

    def test_another_output(self):
        for name in ["x/b.toml", "y/b.toml", "x/b.depth.toml"]:
            write(name, scene())
        self.assert_refused("render x y", "both be drawn to b.png")
        self.assert_refused("render x --pass depth", "both be drawn to b.depth.png")

    def test_a_json_file_named_like_the_atlas(self):
        write("b.json", "{}")
        write("b.toml", scene())
        self.assert_refused("render b.json --sheet", "refusing to replace")
        self.assert_refused("render b.toml --sheet", "refusing to replace")


if __name__ == "__main__":
    unittest.main()
