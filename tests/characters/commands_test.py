"""Characters from the command line."""
import json
import shutil
import unittest
from pathlib import Path

from program import SOURCE, ProgramTest, picture


class Characters(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SOURCE / "tests/characters/files", ".", dirs_exist_ok=True)

    def test_info_describes_a_file_that_has_only_clips(self):
        facts = json.loads(self.celrast("info step.bvh --json").stdout)
        self.assertEqual((facts["format"], facts["triangles"]), ("BVH", 0))
        self.assertEqual(facts["animations"], [{"name": "step", "seconds": 1}])
        self.assertEqual(facts["humanoid"]["leftUpperArm"], "LeftShoulder")

    def test_a_file_of_clips_plays_without_a_warning(self):
        result = self.celrast("render avatar.vrm --animation-file wave.vrma --size 16")
        self.assertNotIn("warning", result.stderr)

    def test_a_folder_run_passes_over_clips(self):
        self.celrast("render . --size 16 -o out/")
        self.assertEqual([path.name for path in Path("out").iterdir()], ["avatar.png"])

    def test_springs_give_the_same_frames_on_any_shard_and_thread(self):
        def frames(folder, physics, more=""):
            self.celrast("render avatar.vrm --animation-file step.bvh --frames 6 --size 96 "
                         "--set camera.position=[5,1,0] --set camera.target=[0,1,0] "
                         f"--set objects.0.physics={physics} -o {folder}/ {more}")
            return [picture(path).tobytes() for path in sorted(Path(folder).glob("*.png"))]

        whole = frames("whole", "true", "--threads 3")
        for shard in ["2/3", "0/3", "1/3"]:
            sharded = frames("sharded", "true", f"--threads 1 --shard {shard}")
        self.assertEqual(len(whole), 6)
        self.assertEqual(whole, sharded)
        self.assertNotEqual(whole, frames("stiff", "false"))

    def test_auto_relaxes_a_figure_and_cleans_its_face_with_ordinary_keys(self):
        self.celrast("init avatar.vrm --auto -o guessed.toml")
        self.celrast("render guessed.toml -o written.png")
        self.celrast("render avatar.vrm --auto -o guessed.png")
        self.assertEqual(picture("written.png").tobytes(), picture("guessed.png").tobytes())
        self.assertEqual(picture("guessed.png").size, (800, 1200))
        text = Path("guessed.toml").read_text()
        self.assertIn('pose = "relaxed"', text)
        self.assertRegex(text, r"Face_SKIN.*self_shadows = false")
        self.assertNotRegex(text, r"(CLOTH|HAIR).*_shadows")
        self.assertEqual(text.count("min_width"), 2)

    def test_auto_leaves_what_is_given(self):
        def width_of_figure(more=""):
            self.celrast(f"render avatar.vrm --auto --size 100 --background transparent {more}")
            left, _, right, _ = picture("avatar.png").getchannel("A").getbbox()
            return right - left

        self.assertLess(width_of_figure(), 45)
        self.assertGreater(width_of_figure("--set objects.0.pose=rest"), 70)

    def test_auto_leaves_pixel_art_orthographic(self):
        self.celrast("render avatar.vrm --auto --pixel-art -o guessed.png")
        self.celrast("render avatar.vrm --auto --pixel-art -o given.png --set camera.projection=orthographic")
        self.assert_same_picture(picture("guessed.png"), picture("given.png"))

    def test_auto_leaves_what_a_pattern_of_styles_gives(self):
        for name, style in {"all": "style", "matched": 'styles."*"'}.items():
            self.celrast(f"render avatar.vrm --auto --size 64 -o {name}.png --set 'objects.0.{style}.outline=false'")
        self.assert_same_picture(picture("matched.png"), picture("all.png"))


if __name__ == "__main__":
    unittest.main()
