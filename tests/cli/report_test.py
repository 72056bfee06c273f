"""The HTML report, as a browser shows it."""
import os
import unittest
from pathlib import Path

from browser import Browser
from PIL import Image
from program import ProgramTest, scene, write

NAME = "a<b>&c é"
ACTUAL, EXPECTED, WORST, DIFFERENT = (0, 0, 255), (0, 8, 255), (0, 200, 255), (255, 64, 0)


class Report(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        for name in ["0 passes", "1 #missing?", NAME]:
            write(f"in/{name}.toml", scene("#0000ff"))
        write("in/0 broken.toml", '"<script>document.title = 1</script>" = 1')
        os.mkdir("golden")
        Image.new("RGB", (32, 24), ACTUAL).save("golden/0 passes.png")
        golden = Image.new("RGB", (32, 24), EXPECTED)
        golden.putpixel((20, 9), WORST)
        golden.save(f"golden/{NAME}.png")
        self.celrast("test in --golden golden --report written", 2)
        os.rename("written", "report")
        self.browser.open(Path("report/index.html"))
        self.sizes = self.browser.evaluate("""Promise.all([...document.images].map(async (image) => {
            image.loading = "eager";
            await image.decode();
            return image.naturalWidth;
        }))""")

    def tearDown(self):
        self.assertEqual(self.browser.events_of("Runtime.exceptionThrown"), [])

    def texts(self, selector):
        return self.browser.evaluate(f"[...document.querySelectorAll('{selector}')].map((node) => node.textContent)")

    def colors(self, *places):
        """What is on the screen part of the way across some of the first test's panes."""
        screen = self.browser.screenshot()
        return [screen.getpixel(self.browser.point(f".{kind} .pane", across)) for kind, across in places]

    def test_failures_come_first_and_names_stay_text(self):
        self.assertEqual(self.texts(".name"), [NAME + ".png", "1 #missing?.png", "0 broken.png", "0 passes.png"])
        self.assertIn(f"'in/{NAME}.toml'", self.texts(".accept code")[0])
        self.assertIn("<script>", self.texts(".error .message")[0])
        self.assertEqual(self.browser.evaluate("document.title"), "celrast test report")

    def test_it_works_offline_from_its_own_folder(self):
        self.assertEqual(self.sizes, [32] * 4)
        urls = [event["request"]["url"] for event in self.browser.events_of("Network.requestWillBeSent")]
        self.assertEqual([url.startswith(Path("report").resolve().as_uri()) for url in urls], [True] * 5)

    def test_views(self):
        self.assertEqual(self.colors(("expected", 0.5), ("actual", 0.5), ("diff", 0.5)), [EXPECTED, ACTUAL, DIFFERENT])
        self.browser.click("[data-view-button=slider]")
        self.assertEqual(self.colors(("actual", 0.45), ("actual", 0.55)), [EXPECTED, ACTUAL])
        self.browser.click("input", 0.9)
        self.assertEqual(self.colors(("actual", 0.55)), [EXPECTED])
        self.browser.click("[data-view-button=difference]")
        self.assertEqual(self.colors(("diff", 0.45), ("diff", 0.55)), [DIFFERENT, DIFFERENT])

    def test_zoom_shows_square_pixels(self):
        def worst_area():
            return {color: count for count, color in self.browser.screenshot().getcolors(1 << 20)}[WORST]

        fitted = worst_area()
        self.browser.click("[data-action=worst]")
        self.assertEqual((worst_area(), self.colors(("expected", 0.5))), (24 * 24, [WORST]))
        self.browser.click("[data-action=in]")
        self.assertEqual(worst_area(), 48 * 48)
        x, y = self.browser.point(".actual .pane")
        self.browser.drag((x, y), (x + 96, y))
        self.assertEqual(self.colors(("expected", 0.5)), [EXPECTED])
        self.assertEqual(self.texts("output")[0], "4800% at (20, 9)")
        self.browser.click("[data-action=fit]")
        self.assertEqual(worst_area(), fitted)


if __name__ == "__main__":
    unittest.main()
