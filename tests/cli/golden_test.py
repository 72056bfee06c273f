"""`celrast test` and `celrast diff`."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from PIL import Image
from program import SOURCE, ProgramTest, change_pixel, changed, files, picture, scene, write

TEST = "test in --golden golden"


class Goldens(ProgramTest):
    def setUp(self):
        super().setUp()
        for name in ["a", "b", "deep/c"]:
            write(f"in/{name}.toml", scene())
        self.celrast(TEST + " --update")

    def test_pixels_are_compared_and_nothing_is_written(self):
        picture("golden/a.png").convert("RGBA").save("golden/a.png", compress_level=0)
        picture("golden/b.png").quantize().save("golden/b.png")
        before = files()
        self.assertIn("3 passed", self.celrast(TEST).stderr)
        self.assertEqual(self.celrast(TEST + " --update --quiet").stdout, "")
        self.assertEqual(changed(before, files()), [])

    def test_one_level_in_one_pixel_fails_and_update_rewrites_that_golden_alone(self):
        change_pixel("golden/b.png", (5, 1))
        before = files()
        self.assertIn("b.png: 1 of 768 pixels differs; the worst is off by 1 at (5, 1)", self.celrast(TEST, 1).stdout)
        self.celrast(TEST + " --max-delta 1")
        self.celrast(TEST + " --max-pixels 1")
        self.celrast(TEST + " --max-pixels 0.14%")
        self.celrast(TEST + " --max-pixels 0.13%", 1)
        self.assertEqual(changed(before, files()), [])
        self.celrast(TEST + " --update")
        self.assertEqual(changed(before, files()), ["golden/b.png"])
        self.celrast(TEST)

    def test_the_printed_command_accepts_that_change_alone(self):
        write("in/deep/it's $x.toml", scene())
        command = TEST + " --set 'objects.0.rotation=[0, 9, 0]' --turntable 2 --sheet"
        lines = self.celrast(command, 1).stdout.splitlines()
        before = files()
        subprocess.run(lines[-1].partition("to accept: ")[2], shell=True, check=True, capture_output=True)
        self.assertEqual(changed(before, files()), ["golden/deep/it's $x.png"])
        self.assertEqual([record["status"] for record in self.records(command, 1)], ["failed"] * 3 + ["passed"])

    def test_a_different_size_always_fails(self):
        result = self.celrast(TEST + " --size 8 --max-delta 255 --max-pixels 100%", 1)
        self.assertIn("8x8, expected 32x24", result.stdout)

    def test_a_missing_golden_fails_and_its_picture_is_in_the_report(self):
        os.rename("golden/a.png", "a.png")
        self.celrast(TEST + " --report report", 1)
        self.assertEqual(list(files("report")), ["a.actual.png", "index.html"])
        self.assert_same_picture(picture("report/a.actual.png"), picture("a.png"))
        os.rename("a.png", "golden/a.png")
        self.celrast(TEST + " --report report")
        self.assertEqual(list(files("report")), ["index.html"])

    def test_a_damaged_golden_is_an_error_until_updated(self):
        write("golden/a.png", "version https://git-lfs.github.com/spec/v1\n")
        self.assert_refused(TEST, "LFS")
        self.celrast(TEST + " --update")
        self.celrast(TEST)

    def test_stale_goldens_are_listed_and_pruned(self):
        os.remove("in/deep/c.toml")
        write("golden/notes.txt", "")
        Image.new("RGB", (1, 1), "white").save("golden/texture.png")
        write("in/b.toml", scene(material=', texture = "../golden/texture.png"'))
        before = files()
        self.assertRegex(self.celrast(TEST).stdout, r"stale +golden/deep/c\.png")
        self.assertEqual(changed(before, files()), [])
        self.celrast(TEST + " --prune --shard 0/2")
        self.assertEqual(changed(before, files()), ["golden/deep/c.png"])

        write("in/b.toml", "wrong = 1")
        self.assert_refused(TEST + " --prune", "nothing was pruned")

    def test_the_wrong_folder_is_not_pruned(self):
        write("photos/holiday.png", "")
        self.assert_refused("test in --golden photos --prune", "nothing was pruned")

    def test_reports_and_saved_pictures_replace_nothing_else(self):
        write("site/index.html", "<h1>Mine</h1>")
        self.assert_refused(TEST + " --report site", "refusing to replace")
        self.assert_refused(TEST + " --junit golden/a.png", "refusing to replace")
        self.assert_refused("test in --golden out/deep -o out", "replace the goldens")

    def test_a_run_that_is_cut_short_leaves_no_earlier_report(self):
        reports = TEST + " --junit results.xml --report report"
        self.celrast(reports)
        with open("/dev/full", "w") as full:
            self.celrast(reports, 2, stdout=full)
        self.assertFalse(Path("results.xml").exists() or Path("report/index.html").exists())

    def test_saved_pictures_are_compared_when_resuming(self):
        self.celrast(TEST + " -o out")
        self.assertEqual(list(files("out")), list(files("golden")))
        before = files("out")
        change_pixel("golden/a.png", (0, 0))
        self.celrast(TEST + " -o out --resume", 1)
        self.assertEqual(files("out"), before)

    def test_bad_usage(self):
        self.assert_refused("test in", "--golden")
        self.assert_refused(TEST + " -o golden/", "replace the goldens")
        self.assert_refused(TEST + " --resume", "needs -o")
        self.assert_refused(TEST + " --max-pixels 101%", "0.1%")
        self.assert_refused(TEST + " --junit in/a.toml", "XML")

    def test_junit(self):
        change_pixel("golden/a.png", (0, 0))
        write("in/d.toml", scene())
        write("in/e.toml", '"<\\u0001>" = 1')
        self.celrast(TEST + " --junit ci/results.xml", 2)
        suite = ElementTree.parse("ci/results.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ["tests", "failures", "errors"]], ["5", "2", "1"])
        cases = {case.get("name"): case for case in suite}
        self.assertEqual(list(cases["b.png"]), [])
        self.assertIn("1 of 768", cases["a.png"].find("failure").get("message"))
        self.assertIn("in/e.toml:1", cases["e.png"].find("error").text)
        attached = [line.removeprefix("[[ATTACHMENT|").removesuffix("]]")
                    for line in cases["a.png"].find("system-out").text.split()]
        self.assertEqual([picture(name).getpixel((0, 0)) for name in attached], [(255, 8, 0), (0, 0, 255), (0, 1, 255)])

    def test_names_come_through_as_text(self):
        shutil.rmtree("golden")
        write("odd/a<b>&c é.toml", scene())
        write(os.fsdecode(b"odd/z\xff\x1b\"].toml"), scene())
        records = self.records("test odd --golden golden --junit results.xml", 1)
        self.assertEqual([record["input"] for record in records], ["odd/a<b>&c é.toml", 'odd/z\ufffd\x1b"].toml'])
        cases = ElementTree.parse("results.xml").findall(".//testcase")
        self.assertEqual([case.get("name") for case in cases], ["a<b>&c é.png", 'z\ufffd\ufffd"].png'])
        self.assertTrue(Path(cases[0].find("properties/property").get("value")).is_file())
        self.assertNotIn(b"\x1b", self.celrast("test odd --golden golden", 1, text=False).stdout)

    def test_the_example_project_has_its_golden(self):
        self.celrast("test . --golden golden", cwd=SOURCE / "examples/golden-test")


class Diff(ProgramTest):
    def test_diff(self):
        for name in ["a.png", "b.png"]:
            Image.new("RGB", (5, 4), "white").save(name)
        self.assertIn("identical", self.celrast("diff a.png b.png").stdout)
        change_pixel("b.png", (3, 2))
        record, = self.records("diff a.png b.png -o d.png", 1)
        self.assertEqual((record["differing_pixels"], record["worst"]), (1, {"delta": 1, "x": 3, "y": 2}))
        self.assertEqual(sorted(picture("d.png").getcolors()), [(1, (255, 8, 0)), (19, (63, 63, 63))])
        write("piped.png", self.celrast("diff a.png b.png -o -", 1, text=False).stdout)
        self.assert_same_picture(picture("piped.png"), picture("d.png"))
        self.assertEqual(self.celrast("diff a.png b.png --max-delta 1 -q").stdout, "")
        self.assert_refused("diff a.png b.png -o ./b.png", "refusing")
        self.assert_refused("diff a.png gone.png", "gone.png")
        self.assert_refused("diff a.png", "needs")


if __name__ == "__main__":
    unittest.main()
