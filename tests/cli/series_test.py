"""Sweeps, turntables, animation frames, and their sheets."""
import json
import unittest
from pathlib import Path

from program import MODEL, ProgramTest, animated_model, files, picture, scene, write


class Series(ProgramTest):
    def setUp(self):
        super().setUp()
        write("a.toml", scene())
        write("m.obj", MODEL)
        write("hero.glb", animated_model())

    def sheet_and_atlas(self, arguments, suffix=".png"):
        """Also checks that each of the atlas's frames holds the picture that is drawn alone under its name."""
        self.celrast(f"render {arguments} -o alone")
        self.celrast(f"render {arguments} --sheet -o sheet.png")
        sheet = picture("sheet" + suffix)
        atlas = json.loads(Path("sheet.json").read_text())
        self.assertEqual(atlas["meta"]["image"], "sheet.png")
        self.assertEqual(atlas["meta"]["size"], {"w": sheet.width, "h": sheet.height})
        for name, frame in atlas["frames"].items():
            x, y, w, h = (frame["frame"][key] for key in "xywh")
            self.assert_same_picture(sheet.crop((x, y, x + w, y + h)), picture(f"alone/{name}{suffix}"))
        return sheet, atlas

    def test_sweeps_give_every_combination(self):
        self.celrast("render a.toml -o out --sweep 'image.background=#fff,[0, 1, 0]' "
                     "--sweep objects.0.material.color=#f00,#00f,#000")
        self.assertEqual(len(files("out")), 6)
        for background_name, background in {"fff": (255, 255, 255), "0_1_0": (0, 255, 0)}.items():
            for color_name, color in {"f00": (255, 0, 0), "00f": (0, 0, 255), "000": (0, 0, 0)}.items():
                image = picture(f"out/a_background={background_name}_color={color_name}.png")
                self.assertEqual([image.getpixel((0, 0)), image.getpixel((16, 12))], [background, color])

    def test_one_bad_value_does_not_stop_the_rest(self):
        result = self.celrast("render a.toml -o out --sweep image.samples=1,3,4", 2)
        self.assertIn("--sweep image.samples=3", result.stderr)
        self.assertEqual(list(files("out")), ["a_samples=1.png", "a_samples=4.png"])

    def test_a_turntable_goes_round(self):
        self.celrast("render a.toml --turntable 4 --shading normals --set camera.azimuth=0 --set camera.elevation=0")
        facing = [tuple(round(value / 127.5 - 1) for value in picture(f"a_view00{i}.png").getpixel((16, 12)))
                  for i in range(4)]
        self.assertEqual(facing, [(0, 0, 1), (1, 0, 0), (0, 0, -1), (-1, 0, 0)])

    def test_frames_sample_the_clip(self):
        common = "render hero.glb --animation Walk --size 64 --background transparent"
        self.celrast(common + " --frames 4")
        tops = [picture(f"hero_frame00{i}.png").getbbox()[1] for i in range(4)]
        self.assertTrue(tops[0] > tops[1] > tops[2] > tops[3], tops)

    def test_time_gives_the_pose_of_a_frame(self):
        common = "render hero.glb --animation Walk --size 64 --set camera.position=[0,1,6] --set camera.target=[0,1,0]"
        self.celrast(common + " --frames 4")
        self.celrast(common + " --time 1.5")
        self.assert_same_picture(picture("hero.png"), picture("hero_frame003.png"))

    def test_animation_mistakes(self):
        self.assert_refused("render hero.glb --animation Wlak --frames 2", '"Walk"')
        self.assert_refused("render a.toml --frames 2", "animation")

    def test_a_sprite_sheet(self):
        sheet, atlas = self.sheet_and_atlas(
            "hero.glb --animation Walk --frames 3 --turntable 2 --size 20x30 --background transparent")
        self.assertEqual((sheet.mode, sheet.size), ("RGBA", (60, 60)))
        self.assertEqual(list(atlas["frames"]), [f"hero_view00{v}_frame00{f}" for v in range(2) for f in range(3)])
        self.assertEqual([frame["duration"] for frame in atlas["frames"].values()], [667, 666, 667] * 2)
        self.assertEqual(atlas["meta"]["frameTags"],
                         [{"name": "Walk_view000", "from": 0, "to": 2, "direction": "forward"},
                          {"name": "Walk_view001", "from": 3, "to": 5, "direction": "forward"}])

    def test_a_sheet_of_depth(self):
        sheet, _ = self.sheet_and_atlas("m.obj --turntable 18 --size 16 --pass depth", ".depth.png")
        self.assertEqual(sheet.size, (5 * 16, 4 * 16))

    def test_a_contact_sheet_of_unequal_pictures(self):
        sheet, atlas = self.sheet_and_atlas("a.toml --sweep image.width=60,90 --sweep camera.fov=20,40")
        self.assertEqual(len(atlas["frames"]), 4)
        labels = set()
        for frame in atlas["frames"].values():
            x, y, _, h = (frame["frame"][key] for key in "xywh")
            labels.add(sheet.crop((x, y + h, x + 90, y + h + 26)).tobytes())
        self.assertEqual(len(labels), 4)

    def test_an_atlas_is_not_taken_for_a_scene(self):
        write("in/m.obj", MODEL)
        for _ in range(2):
            self.assertEqual(self.celrast("render in -o in --turntable 2 --size 8 --sheet").stdout, "in/m.png\n")


if __name__ == "__main__":
    unittest.main()
