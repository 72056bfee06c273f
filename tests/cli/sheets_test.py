"""Sheets of several clips: one scale, one ground point, root motion, packing, pages and atlases."""
import itertools
import math
import os
import unittest
from pathlib import Path

from program import ProgramTest, picture, write
from sheets import bounds, box, is_magenta, pages, points, sprites, visible
from walker import CLIPS, HIPS, ROOT, walker

RENDER = "render walker.gltf --size 48 --background transparent"
# Without outlines or antialiasing, an edge is at the nearest pixel corner to where the maths puts it.
EXACT = RENDER + " --samples 1 --set objects.0.auto_style=false --set camera.pixels_per_unit=20"


class WalkerTest(ProgramTest):
    def setUp(self):
        super().setUp()
        write("walker.gltf", walker())


class Clips(WalkerTest):
    def names(self, options):
        return [record["name"] for record in self.records(f"{RENDER} --size 8 -o out/ {options}")]

    def test_cells_go_by_clip_then_view_then_time(self):
        self.assertEqual(self.names("--clips 'Fall,?dle,F*' --fps 2 --turntable 2"), [
            "walker_Fall_view000_frame000.png", "walker_Fall_view001_frame000.png",
            "walker_Idle_view000_frame000.png", "walker_Idle_view000_frame001.png",
            "walker_Idle_view001_frame000.png", "walker_Idle_view001_frame001.png"])
        self.assertEqual(len(self.names("--clips Fall")), 6)
        self.assertEqual(self.names("--clips Fall,0 --time 0.1"), ["walker_Fall.png", "walker_Idle.png"])

    def test_an_option_for_clips_says_when_none_is_played(self):
        for option, value in (("--in-place", ""), ("--once", "Walk")):
            command = f"{RENDER} {option} {value} --turntable 2 --sheet"
            self.assertIn(f"{option} does nothing unless a clip is played", self.celrast(command).stderr)
            for playing in ("--frames 2", "--fps 2", "--clips Walk,Tread"):
                self.assertNotIn("does nothing", self.celrast(f"{command} {playing}").stderr)

    def test_a_note_says_when_clips_are_left_unplayed(self):
        write("other.gltf", walker())
        one, two = "--animation-file walker.gltf", "--animation-file walker.gltf --animation-file other.gltf"
        for options, note in [(f"{one} --sheet", "only the clip's first pose"), (f"{two} --fps 2", "only one clip")]:
            self.assertIn(note, self.celrast(f"{RENDER} {options}").stderr)
        for options in [one, f"{one} --sheet --frames 2", f"{two} --animation Walk", f"{two} --clips Walk --sheet"]:
            self.assertNotIn("note:", self.celrast(f"{RENDER} {options}").stderr)

    def test_fps_is_the_other_way_to_give_frames(self):
        self.celrast(RENDER + " --animation Fall --frames 3 --sheet -o frames.png")
        self.celrast(RENDER + " --animation Fall --fps 6.2 --sheet -o fps.png")
        self.assert_same_picture(picture("frames.png"), picture("fps.png"))
        self.assertEqual([frame["duration"] for frame in pages("fps")[0]["frames"].values()], [167, 166, 167])

    def test_every_clip_has_one_scale_and_one_ground_point(self):
        self.celrast(RENDER + " --clips Idle,Fall,Pose --fps 2 --turntable 3 --sheet")
        cells = sprites("walker")
        for view in range(3):
            for clip in ["Fall", "Pose"]:
                self.assert_same_picture(cells[f"walker_{clip}_view00{view}_frame000"],
                                         cells[f"walker_Idle_view00{view}_frame000"])
        frames = pages("walker")[0]["frames"].values()
        self.assertEqual(len({(*frame["pivot"].values(), *frame["anchor"].values()) for frame in frames}), 1)
        for cell in cells.values():
            left, top, right, bottom = cell.getbbox()
            self.assertTrue(min(left, top) > 0 and max(right, bottom) < 48)

    def test_a_clip_that_plays_once_ends_on_its_last_pose(self):
        self.celrast(RENDER + " --clips Fall,Idle --once 'F*' --fps 4 --sheet")
        self.celrast(RENDER + " --clips Fall,Idle --time 0.5 -o last/")
        self.assert_same_picture(sprites("walker")["walker_Fall_frame002"], picture("last/walker_Fall.png"))
        atlas = pages("walker")[0]
        tags = atlas["meta"]["frameTags"]
        self.assertEqual([(tag["name"], tag["from"], tag["to"], tag.get("repeat")) for tag in tags],
                         [("Fall", 0, 2, "1"), ("Idle", 3, 6, None)])
        self.assertEqual({frame["duration"] for frame in atlas["frames"].values()}, {250})

    def test_clips_come_from_several_files(self):
        write("still.gltf", walker({"Pose": CLIPS["Pose"]}))
        for name in ["Walk", "Fall"]:
            write(f"my {name}.gltf", walker({"Take 001": CLIPS[name]}))
        self.celrast(RENDER + " --clips Walk,Fall --fps 4 --sheet")
        self.celrast(RENDER.replace("walker", "still") + " --animation-file 'my Walk.gltf' --animation-file "
                     "'my Fall.gltf' --clips 'my *' --fps 4 --sheet")
        self.assertEqual(list(pages("still")[0]["animations"]), ["my Walk", "my Fall"])
        self.assert_same_picture(picture("still.png"), picture("walker.png"))

    def test_a_clip_is_also_found_by_its_name_in_its_own_file(self):
        write("still.gltf", walker({"Pose": CLIPS["Pose"]}))
        write("fall.gltf", walker({"Rig|Drop": CLIPS["Fall"]}))
        write("twin.gltf", walker({"Pose": CLIPS["Walk"]}))
        command = "render still.gltf --size 8 --animation-file fall.gltf --animation-file twin.gltf --fps 4 --sheet"
        self.celrast(command + " --clips 'Rig|Drop,Pose' --once 'Rig|Drop'")
        # The listed name comes first, so Pose is the model's own clip and not the one in twin.gltf.
        self.assertEqual([(tag["name"], tag.get("repeat")) for tag in pages("still")[0]["meta"]["frameTags"]],
                         [("fall", "1"), ("Pose", None)])

    def test_odd_names_stay_text(self):
        write("odd.gltf", walker({'../a"b': CLIPS["Fall"], "../a|b": CLIPS["Fall"], "": CLIPS["Fall"]}))
        self.celrast("render odd.gltf --size 8 --clips '*' --frames 2 --sheet")
        self.assertEqual(list(pages("odd")[0]["animations"]), ['../a"b', "../a|b", "2"])
        self.celrast("render odd.gltf --size 8 --clips '*' --frames 2 -o out")
        self.assertEqual(len(os.listdir("out")), 6)

    def test_inputs_have_their_own_numbers_of_frames_in_any_shard(self):
        write("short.gltf", walker({"Idle": CLIPS["Fall"]}))
        write("bad.gltf", "{")
        command = "render bad.gltf short.gltf walker.gltf --size 8 --clips Idle --fps 4 -o out"
        whole = [record["name"] for record in self.records(command, 2)]
        self.assertEqual([name[:3] for name in whole], ["bad"] + ["sho"] * 2 + ["wal"] * 4)
        self.assertEqual([record["name"] for record in self.records(command + " --shard 1/2")], whole[1::2])

    def test_refusals(self):
        for options, message in {
            "--clips Idle,Wlak": 'no clip matches "Wlak"; did you mean "Walk"?',
            "--clips Idle --once Fal": "--once: no clip matches",
            "--clips Idle --animation Walk": "choose one",
            "--fps 12 --frames 3": "choose one",
            "--fps 12 --time 1": "choose one",
            "--fps 0": "above 0",
            "--fps 1000 --turntable 1001": "limit",
            "--trim": "add --sheet",
            "--sheet --max-sheet 49 --padding 1": "raise --max-sheet",
            "--sheet --max-sheet 48 --turntable 2 -o -": "2 pages",
            "--set camera.pixels_per_unit=9 --set camera.ortho_height=2": "keep one",
            "--set camera.pixels_per_unit=9 --set camera.projection=perspective": "orthographic",
        }.items():
            with self.subTest(options):
                self.assert_refused(f"{RENDER} {options}", message)


class Cameras(WalkerTest):
    def test_pixels_per_unit_and_the_pivot(self):
        for size in ["48", "61x43"]:
            self.celrast(f"{EXACT} --view front --sheet --size {size}")
            image = picture("walker.png")
            pivot = pages("walker")[0]["frames"]["walker"]["pivot"]
            x, y = pivot["x"] * image.width, pivot["y"] * image.height
            for got, wanted in zip(bounds(points(image, is_magenta)), (x - 8, y - 2, x + 8, y)):
                self.assertAlmostEqual(got, wanted, 3)
            self.assertAlmostEqual(image.getbbox()[1], y - 32, 3)

    def test_a_model_that_is_cut_off_gives_a_warning(self):
        self.assertEqual(self.celrast(EXACT + " --view side --clips Idle --fps 2 --sheet -q").stderr, "")
        warnings = self.celrast(EXACT + " --view side --clips Idle,Walk --fps 4 --sheet --size 80x48 --set "
                                "camera.target=[0,0.8,0]").stderr
        self.assertIn('off in "Walk"', warnings)
        self.assertNotIn("Idle", warnings)

    def test_named_views(self):
        write("box.toml", "[[objects]]\nshape = 'cube'\nscale = [1, 0.5, 2]\n")
        diagonal = 6 / math.sqrt(2)
        for view, (width, height) in {
            "front": (2, 1), "side": (4, 1), "top": (2, 4),
            "isometric": (diagonal, diagonal / math.sqrt(3) + math.sqrt(2 / 3)),
            "dimetric": (diagonal, diagonal / 2 + math.sqrt(3) / 2),
        }.items():
            with self.subTest(view):
                self.celrast(f"render box.toml --size 96 --background transparent --view {view} "
                             "--set camera.pixels_per_unit=20")
                left, top, right, bottom = picture("box.png").getbbox()
                self.assertAlmostEqual(right - left, 20 * width, delta=1.3)
                self.assertAlmostEqual(bottom - top, 20 * height, delta=1.3)


class InPlace(WalkerTest):
    def test_travel_goes_and_the_bob_stays(self):
        self.celrast(RENDER + " --clips Walk,Tread --frames 4 --turntable 2 --in-place --sheet")
        cells = sprites("walker")
        for name in (name for name in cells if "Walk" in name):
            self.assert_same_picture(cells[name], cells[name.replace("Walk", "Tread")])
        self.assertNotEqual(cells["walker_Walk_view000_frame000"], cells["walker_Walk_view000_frame002"])

    def test_the_feet_stay_in_a_dash_and_in_a_fall(self):
        self.celrast(EXACT + " --clips Idle,Dash,Fall --once Dash,Fall --frames 5 --view side --turntable 4 --in-place "
                     "--sheet --trim")
        self.assertEqual(len({bounds(points(cell, is_magenta)) for cell in sprites("walker").values()}), 1)

    def test_hips_that_carry_the_feet_travel_and_keep_their_sway(self):
        def clip(start, speed):
            return 1, {HIPS: [(0.2 * (key % 2), 0.6, start + speed * key) for key in range(5)]}
        write("walker.gltf", walker({"Away": clip(5, 0.5), "Here": clip(0, 0)}))
        self.celrast(EXACT + " --clips '*' --frames 4 --view top --in-place --sheet")
        cells = list(sprites("walker").values())
        self.assertEqual([cell.getbbox() for cell in cells[:4]], [cell.getbbox() for cell in cells[4:]])
        self.assertEqual(cells[1].getbbox()[0] - cells[0].getbbox()[0], 4)

    def test_the_atlas_records_the_travel(self):
        self.celrast(EXACT + " --clips Walk,Dash,Fall --frames 4 --view top --in-place --sheet "
                     "--set objects.0.scale=0.5")
        atlas = pages("walker")[0]
        self.assertEqual([tag["travel"] for tag in atlas["meta"]["frameTags"]],
                         [{"x": 0, "y": 30, "distance": 1.5}, {"x": 20, "y": 0, "distance": 1},
                          {"x": 0, "y": 0, "distance": 0}])
        self.assertEqual([tuple(frame["travel"].values()) for frame in atlas["frames"].values()][:8],
                         [(0, 0), (0, 7.5), (0, 15), (0, 22.5), (0, 0), (0, 0), (10, 0), (20, 0)])

    def test_a_prop_goes_along_and_leaves_the_ground_point_alone(self):
        write("held.toml", "[[objects]]\nmesh = 'walker.gltf'\n[[objects]]\nshape = 'cube'\nscale = [0.05, 0.8, 0.05]\n"
                           "position = [-0.6, 0, 0]\nattach = { object = 0, node = 'Hips' }\n")
        self.celrast(EXACT.replace("walker.gltf", "held.toml")
                     + " --clips Dash --frames 4 --view front --in-place --sheet")
        cells = list(sprites("held").values())
        self.assertEqual(len({cell.tobytes() for cell in cells}), 1)
        pivot = pages("held")[0]["frames"]["held_Dash_frame000"]["pivot"]
        self.assertAlmostEqual(pivot["y"] * 48, bounds(points(cells[0], is_magenta))[3], 3)

    def test_a_jump_keeps_its_height(self):
        write("walker.gltf", walker({"Leap": (1, {ROOT: [(0, 0, 0), (0, 0.5, 2)]})}))
        self.celrast(EXACT + " --clips Leap --once Leap --frames 2 --view side --in-place --sheet")
        first, last = (cell.getbbox() for cell in sprites("walker").values())
        self.assertEqual([a - b for a, b in zip(first, last)], [0, 10, 0, 10])


class Packing(WalkerTest):
    SERIES = RENDER + " --clips Idle,Fall,Pose --fps 4 --turntable 2 --set ground=true"

    def test_every_layout_holds_the_same_pictures(self):
        self.celrast(self.SERIES + " --pass shadow,view_normal -o single")
        for options in ["", "--padding 3", "--max-sheet 200", "--trim", "--trim --padding 2 --max-sheet 100"]:
            self.celrast(f"{self.SERIES} --pass shadow,view_normal --sheet {options}")
            for suffix in ["", ".shadow", ".view_normal"]:
                with self.subTest(options, suffix=suffix):
                    cells = sprites("walker", suffix)
                    self.assertEqual(len(cells), 14)
                    for name, cell in cells.items():
                        self.assert_same_picture(cell, visible(picture(f"single/{name}{suffix}.png")))

    def test_trimmed_frames_are_tight_padded_and_stored_once(self):
        self.celrast(self.SERIES + " --sheet --trim --padding 2")
        atlas, sheet = pages("walker")[0], picture("walker.png")
        areas = {box(frame["frame"]) for frame in atlas["frames"].values()}
        cells = sprites("walker")
        self.assertEqual(len(areas), len({cell.crop(cell.getbbox()).tobytes() for cell in cells.values()}))
        self.assertLess(len(areas), len(cells))
        for name, frame in atlas["frames"].items():
            self.assertEqual(box(frame["spriteSourceSize"]), cells[name].getbbox())
        for a, b in itertools.combinations(areas, 2):
            self.assertGreaterEqual(max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]), 2)
        self.assertEqual(visible(sheet).getbbox(), (2, 2, sheet.width - 2, sheet.height - 2))

    def test_colour_is_bled_under_clear_pixels(self):
        write("ball.toml", "[[objects]]\nshape = 'sphere'\nmaterial = { shading = 'unlit', color = '#00ff00' }\n")
        self.celrast("render ball.toml --size 24 --turntable 2 --sheet --padding 2 --background transparent")
        sheet = picture("ball.png")
        shown = points(sheet, lambda r, g, b, a: a > 0)
        near = {(x + dx, y + dy) for x, y in shown for dx in range(-2, 3) for dy in range(-2, 3)}
        self.assertEqual({sheet.getpixel(place) for place in near - shown}, {(0, 255, 0, 0)})
        self.celrast("render ball.toml --size 24 --turntable 2 --sheet --padding 2 --background '#0000ff'")
        self.assertEqual(picture("ball.png").getpixel((0, 0)), (0, 0, 255))

    def test_pages_keep_animations_whole(self):
        for options in ["--max-sheet 150", "--trim --max-sheet 60 --atlas aseprite"]:
            self.assertEqual(self.celrast(f"{self.SERIES} --sheet -q {options}").stderr, "")
            atlases = pages("walker")
            self.assertGreater(len(atlases), 1)
            self.assertEqual([len(frames) for atlas in atlases for frames in atlas["animations"].values()],
                             [4, 4, 2, 2, 1, 1])
            for atlas in atlases:
                size = picture(atlas["meta"]["image"]).size
                self.assertEqual(size, tuple(atlas["meta"]["size"].values()))
                self.assertLessEqual(max(size), int(options.split("sheet ")[1].split()[0]))
                names = list(atlas["frames"])
                self.assertEqual({tag["name"]: names[tag["from"]:tag["to"] + 1] for tag in atlas["meta"]["frameTags"]},
                                 atlas["animations"])
        self.assertEqual(names, [str(number) for number in range(len(names))])
        self.assertIn("does not fit one page", self.celrast(self.SERIES + " --sheet --max-sheet 50").stderr)

    def test_pages_resume(self):
        command = self.SERIES + " --sheet --trim --max-sheet 60 --pass id --resume"

        def written():
            return [record["output"] for record in self.records(command) if record["status"] == "written"]
        everything = written()
        self.assertEqual(everything[:4], ["walker.png", "walker.id.png", "walker_page001.png", "walker_page001.id.png"])
        self.assertEqual([record["output"] for record in self.records(command)], everything)
        self.assertEqual(written(), [])
        os.remove("walker_page001.id.png")
        write("walker.json", Path("walker.json").read_text().replace("false", "true"))
        self.assertEqual(written(), ["walker.png", "walker_page001.id.png"])
        command += " --in-place"
        self.assertEqual(written(), everything)

    def test_pages_have_goldens(self):
        command = self.SERIES.replace("render", "test") + " --sheet --trim --max-sheet 60 --golden golden"
        count = len(self.records(command + " --update"))
        self.assertEqual([record["status"] for record in self.records(command + " --threads 3")], ["passed"] * count)
        write(f"golden/walker_page{count:03}.png", Path("golden/walker.png").read_bytes())
        os.remove("golden/walker_page001.png")
        statuses = [record["status"] for record in self.records(command, 1)]
        self.assertEqual(statuses, ["passed", "missing", *["passed"] * (count - 2), "stale"])

    def test_an_input_named_like_a_page_is_refused(self):
        write("walker_page001.gltf", walker())
        self.assert_refused(RENDER + " walker_page001.gltf --sheet --trim", "named like a page")


if __name__ == "__main__":
    unittest.main()
