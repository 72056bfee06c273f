"""Animated GIF, WebP and APNG files, played back by Pillow."""
import math
import unittest

from PIL import Image, ImageChops, ImageSequence
from program import MODEL, ProgramTest, picture, write
from sheets import visible
from walker import walker

RENDER = "render walker.gltf --size 40x36"
NAMES = ["a.gif", "a.webp", "a.apng"]


def play(path):
    """Each frame with its milliseconds."""
    with Image.open(path) as image:
        return [(visible(frame.convert("RGBA")), round(frame.info["duration"]))
                for frame in ImageSequence.Iterator(image)]


class Animated(ProgramTest):
    def setUp(self):
        super().setUp()
        write("walker.gltf", walker())

    def test_frames_are_the_single_pictures(self):
        for more in ["", "--background transparent", "--background transparent --pixel-art"]:
            command = f"{RENDER} --animation Walk --frames 6 --turntable 2 {more}"
            singles = [visible(picture(record["output"])) for record in self.records(command + " -o single")]
            for name in NAMES:
                with self.subTest(name, more=more):
                    self.assertEqual(self.celrast(f"{command} -o {name}").stdout, name + "\n")
                    frames = play(name)
                    self.assertEqual(len(frames), 12)
                    self.assertEqual(sum(time for _, time in frames), 2000)
                    with Image.open(name) as image:
                        self.assertEqual(image.info["loop"], 0)
                    for (frame, _), single in zip(frames, singles):
                        if name == "a.gif" and "pixel" not in more:
                            hard = single.copy()
                            hard.putalpha(single.getchannel("A").point(lambda alpha: 255 * (alpha >= 128)))
                            errors = ImageChops.difference(frame, visible(hard)).getextrema()
                            self.assertLessEqual(max(high for _, high in errors), 24)
                        else:
                            self.assert_same_picture(frame, single)

    def test_times_add_up_and_none_is_too_short_for_a_browser(self):
        for fps, least in {12: 80, 30: 30, 120: 20}.items():
            self.celrast(f"{RENDER} --size 16 --animation Walk --fps {fps} -o a.gif")
            times = [time for _, time in play("a.gif")]
            self.assertAlmostEqual(sum(times), 1000, delta=10)
            self.assertEqual((min(times), max(times) <= least + 10), (least, True))

    def test_a_clip_plays_unless_a_time_is_given(self):
        for options, frames in {"--animation Walk": 12, "--animation Walk --time 0.5": 1, "": 1}.items():
            self.celrast(f"{RENDER} --size 16 {options} -o a.apng")
            with Image.open("a.apng") as image:
                self.assertEqual(image.n_frames, frames)

    def test_fps_is_a_turntables_rate_if_no_clip_is_named(self):
        write("model.obj", MODEL)
        for command, times in {"walker.gltf --fps 4": [250] * 3, "model.obj": [100] * 3,
                               "walker.gltf --animation Fall --time 1 --fps 3": [333, 334, 333]}.items():
            self.celrast(f"render {command} --size 16 --turntable 3 -o a.apng")
            self.assertEqual([time for _, time in play("a.apng")], times)

    def test_a_colour_that_the_palette_did_not_foresee(self):
        colors = [f"#{20 * i:02x}00{240 - 20 * i:02x}" for i in range(12)]
        self.celrast(f"{RENDER} --samples 1 --sweep image.background={','.join(colors)} -o a.gif")
        self.assertEqual(["#%02x%02x%02x" % frame.getpixel((0, 0))[:3] for frame, _ in play("a.gif")], colors)

    def test_lossy_webp_keeps_alpha(self):
        command = RENDER + " --turntable 3 --background transparent"
        self.celrast(command + " -o a.webp")
        self.celrast(command + " -o lossy.webp --quality 60")
        for (exact, _), (lossy, _) in zip(play("a.webp"), play("lossy.webp"), strict=True):
            self.assertNotEqual(exact, lossy)
            self.assertTrue(math.isclose(sum(exact.getchannel("A").getdata()), sum(lossy.getchannel("A").getdata())))

    def test_a_frame_too_long_for_webp_lasts_as_long_as_it_can(self):
        self.celrast(RENDER + " --turntable 2 --fps 0.00001 -o a.webp")
        self.assertEqual([time for _, time in play("a.webp")], [2**24 - 1] * 2)

    def test_they_resume(self):
        for name in NAMES:
            statuses = [self.records(f"{RENDER} --turntable 2 --resume -o {name} {more}")[0]["status"]
                        for more in ["", "", "--fps 5"]]
            self.assertEqual(statuses, ["written", "skipped", "written"])

    def test_refusals(self):
        write("other.gltf", walker())
        self.assert_refused(RENDER + " --turntable 2 --pass depth -o a.gif", "only colour")
        self.assert_refused(RENDER + " --sweep image.width=8,9 -o a.gif", "one size")
        self.assert_refused(RENDER + " other.gltf --turntable 2 -o a.gif", "name a folder")


if __name__ == "__main__":
    unittest.main()
