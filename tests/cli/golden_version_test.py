"""Goldens record the version that drew them."""
import unittest

from PIL.PngImagePlugin import PngInfo

from program import ProgramTest, picture, scene, write


class GoldenVersion(ProgramTest):
    def setUp(self):
        super().setUp()
        write("a.toml", scene())
        self.celrast("test a.toml --golden golden --update")

    def record(self, software):
        text = PngInfo()
        if software:
            text.add_text("Software", software)
        picture("golden/a.png").save("golden/a.png", pnginfo=text)

    def failure(self):
        return self.celrast("test a.toml --golden golden --background '#000'", 1).stdout

    def test_a_golden_of_this_version_fails_without_excuse(self):
        version = self.records("info")[0]["version"]
        self.assertEqual(picture("golden/a.png").info["Software"], f"celrast {version}")
        self.assertNotIn("upgrading", self.failure())

    def test_an_older_one_points_to_the_corrections(self):
        for software, words in {"celrast 0.9.12": "celrast 0.9.12 drew", None: "records no version"}.items():
            self.record(software)
            self.assertNotIn("upgrading", self.celrast("test a.toml --golden golden").stdout)
            self.assertRegex(self.failure(), f"{words}.*docs/upgrading.md")

    def test_a_newer_one_says_so(self):
        self.record("celrast 1.100.0")
        self.assertIn("this is the older", self.failure())


if __name__ == "__main__":
    unittest.main()
