"""Pixel art, held to the rules that a pixel artist keeps."""
import unittest

from flicker import measure
from PIL import Image
from program import ProgramTest, picture, write
from sheets import bounds, pages, points, sprites
from walker import walker

RENDER = "render walker.gltf --size 32 --background transparent --pixel-art"
LINE = (0x20, 0x14, 0x18, 255)
SIDES = [(1, 0), (0, 1), (-1, 0), (0, -1)]
RING = [*SIDES, (1, 1), (-1, 1), (-1, -1), (1, -1)]


def solid(image):
    return points(image, lambda *pixel: pixel[3] > 0)


def colors(*images):
    return {pixel for image in images for pixel in image.convert("RGBA").getdata() if pixel[3] > 0}


def neighbours(place, steps):
    return {(place[0] + x, place[1] + y) for x, y in steps}


class PixelArt(ProgramTest):
    def setUp(self):
        super().setUp()
        write("walker.gltf", walker())

    def test_lines_are_closed_thin_and_whole(self):
        write("knot.toml", "[[objects]]\nshape = 'knot'\nmaterial = { color = '#e0703a' }\n")
        for name in ["walker.gltf", "knot.toml"]:
            self.celrast(RENDER.replace("walker.gltf", name) + " --size 40 --turntable 5 --sheet -o a.png")
            for cell in sprites("a").values():
                self.assertEqual({alpha for *_, alpha in cell.getdata()}, {0, 255})
                shape, lines = solid(cell), points(cell, lambda *pixel: pixel == LINE)
                self.assertTrue(all(neighbours(place, SIDES) <= shape for place in shape - lines))
                for x, y in lines:
                    self.assertTrue(neighbours((x, y), RING) & lines, "a stray pixel")
                    corner = {(x - 1, y), (x + 1, y)} & lines and {(x, y - 1), (x, y + 1)} & lines
                    joint = len(neighbours((x, y), RING) & lines) > 2
                    self.assertFalse(corner and not joint, "a doubled corner")

    def test_a_sword_a_third_of_a_pixel_thick_is_kept_whole_and_one_pixel_wide(self):
        command = "render walker.gltf --size 32 --background transparent --view front " \
                  "--set camera.pixels_per_unit=16 " \
                  "--set 'objects.0.hide=[\"Body\", \"Head\", \"Feet\"]' --set objects.0.auto_style=false"
        self.celrast(command + " --samples 1")
        self.assertLess(len(solid(picture("walker.png"))), 7)
        self.celrast(command + " --set pixel_art.lines=none")
        blade = sorted(solid(picture("walker.png")), key=lambda place: place[1])
        self.assertIn(len(blade), [13, 14, 15])  # 0.9 cos 15 degrees, at 16 pixels a unit.
        for (x, y), below in zip(blade, blade[1:]):
            self.assertIn(below, [(x, y + 1), (x - 1, y + 1)])

    def test_a_small_dark_detail_is_kept(self):
        write("face.toml", "[[objects]]\nshape = 'cube'\nmaterial = { shading = 'unlit' }\n"
              "[[objects]]\nshape = 'cube'\nscale = [0.04, 0.1, 0.1]\nposition = [0, 0, 1]\n"
              "material = { shading = 'unlit', color = '#000080' }\n")
        self.celrast("render face.toml --size 32 --view front --pixel-art --set camera.pixels_per_unit=10")
        self.assertEqual(len(points(picture("face.png"), lambda *pixel: pixel == (0, 0, 128))), 2)

    def test_one_palette_serves_the_series_in_every_shard(self):
        command = RENDER + " --clips Idle,Fall --fps 4 --turntable 2 --set pixel_art.palette=6"
        self.celrast(command + " --sheet")
        cells = sprites("walker")
        self.assertEqual(len(colors(*cells.values())), 6)
        for record in self.records(command + " -o out --shard 3/4 --threads 3"):
            self.assert_same_picture(picture(record["output"]), cells[record["name"].removesuffix(".png")])

    def test_palette_files_as_people_save_them(self):
        wanted = [(0, 0, 0, 255), (255, 0, 255, 255), (30, 90, 200, 255), (255, 255, 255, 255)]
        hexes = "".join("%02X%02x%02x\n" % color[:3] for color in wanted)
        gimp = "GIMP Palette\nName: Four\nColumns: 2\n#\n" + "".join("%3d %3d\t%3d\tUntitled\n" % c[:3] for c in wanted)
        strip = Image.new("RGBA", (6, 1))
        strip.putdata([*wanted, wanted[0], (9, 9, 9, 0)])
        strip.save("a.png")
        files = {"a.hex": hexes, "b.HEX": b"\xef\xbb\xbf" + ("#" + hexes.replace("\n", "\r\n")).encode(),
                 "a.gpl": gimp, "c.gpl": "\ufeff\ufeff" + gimp.replace("\n", "\r"), "c.hex": hexes.encode("utf-16-be"),
                 "b.GPL": gimp.upper().replace("\n", "\r\n").encode("utf-16")}
        jasc = "JASC-PAL\r\n0100\r\n4\r\n" + "".join("%d %d %d\r\n" % color[:3] for color in wanted)
        paint = ";paint.net Palette File\n;Colors: 5\n8000ff00\n" + "".join(f"FF{c} ; A\n" for c in hexes.split())
        files |= {"a.pal": jasc, "b.PAL": jasc.lower().encode("utf-16"), "c.pal": "\ufeff" + jasc.rstrip(),
                  "a.txt": paint, "b.TXT": paint.partition("5")[2].lower().replace("\n", "\r\n").encode("utf-16"),
                  "paint": "\ufeff" + paint.upper()}
        for name in [*(write(name, content).name for name, content in files.items()), "a.png"]:
            with self.subTest(name):
                self.celrast(f"{RENDER} --set pixel_art.palette={name}")
                self.assertEqual(colors(picture("walker.png")), set(wanted))
        self.assert_refused(RENDER + " --set pixel_art.palette=a.png -o a.png", "one of the run's inputs")

    def test_colours_are_matched_as_the_eye_sees_them(self):
        # By sRGB levels, #303030 is nearer to black. Its Oklab lightness is 0.31, and that of #707070 is 0.55.
        write("a.hex", "000000\n707070\n")
        write("a.toml", "[pixel_art]\npalette = 'a.hex'\n[[objects]]\nshape = 'cube'\n"
                        "material = { shading = 'unlit', color = '#303030' }\n")
        self.celrast("render a.toml")
        self.assertEqual(picture("a.png").size, (64, 64))
        self.assertEqual(picture("a.png").getpixel((32, 32)), (0x70, 0x70, 0x70))

    def test_dither_mixes_two_tones_in_proportion(self):
        write("a.hex", "636363\naeaeae\n")  # Lightness 0.5 and 0.75, and #757575 has 0.5625.
        write("a.toml", "[pixel_art]\npalette = 'a.hex'\n[[objects]]\nshape = 'cube'\n"
                        "material = { shading = 'unlit', color = '#757575' }\n")
        for dither, light in {0: 0, 1: 64}.items():
            self.celrast(f"render a.toml --size 32 --view front --set pixel_art.dither={dither}")
            self.assertEqual(len(points(picture("a.png").crop((8, 8, 24, 24)), lambda r, g, b: r == 0xAE)), light)

    def test_scale_enlarges_pixels_and_the_atlas(self):
        self.celrast(RENDER + " --sheet --trim -o small.png")
        self.celrast(RENDER + " --sheet --trim -o large.png --set pixel_art.scale=3")
        self.assert_same_picture(sprites("small")["walker"].resize((96, 96), Image.NEAREST), sprites("large")["walker"])
        self.assertEqual(*(pages(name)[0]["frames"]["walker"]["pivot"] for name in ["small", "large"]))

    def test_passes_have_the_same_silhouette(self):
        self.celrast(RENDER + " --pass view_normal,albedo,lines,id")
        shape = solid(picture("walker.png"))
        for name in ["view_normal", "albedo"]:
            self.assertEqual(solid(picture(f"walker.{name}.png")), shape)
        self.assertEqual(points(picture("walker.id.png"), lambda *pixel: any(pixel)), shape)
        self.assertEqual(solid(picture("walker.lines.png")), points(picture("walker.png"), lambda *p: p == LINE))

    def test_the_grounds_shadow_is_one_flat_tone(self):
        self.celrast(RENDER + " --set ground=true")
        self.assertEqual({pixel for pixel in picture("walker.png").getdata() if 0 < pixel[3] < 255}, {(0, 0, 0, 128)})

    def test_a_travelling_model_keeps_its_pixels(self):
        self.celrast(RENDER + " --size 64x32 --animation Dash --frames 11 --sheet")
        cells = list(sprites("walker").values())
        self.assertGreater(len({bounds(solid(cell)) for cell in cells}), 4)
        self.assertEqual(len({cell.crop(cell.getbbox()).tobytes() for cell in cells}), 1)

    def test_an_idle_clip_flickers_less_than_half_as_much(self):
        plain, art = measure("walker.gltf", "Idle", 48, fps=6)
        self.assertLess(2 * art[0], plain[0])
        self.assertLess(2 * art[1], plain[1])

    def test_a_clip_that_moves_by_pixels_still_moves(self):
        self.celrast(RENDER + " --clips Tread --frames 2 --view front --sheet --set camera.pixels_per_unit=10")
        low, high = (bounds(solid(cell)) for cell in sprites("walker").values())
        self.assertEqual((low[1] - high[1], low[3] - high[3]), (1, 0))

    def test_refusals(self):
        write("bad.hex", "ff0000\r\n\r\nred\n")
        write("bad.gpl", "GIMP Palette\n1 2 300\n")
        write("alpha.hex", "ff8000ff\n")
        write("bad.txt", "; Two\nFF000000\nFF00000\n")
        write("short.pal", "JASC-PAL\n0100\n2\n1 2 3\n")
        write("long.pal", "JASC-PAL\n0100\n1\n1 2 3\n4 5 6\n")
        write("uncounted.pal", "JASC-PAL\n0100\n1 2 3\n")
        write("riff.pal", b"RIFF\x14\0\0\0PAL data")
        write("empty.hex", "")
        write("many.hex", "".join(f"{i:06x}\n" for i in range(257)))
        for value, message in {
            "palette=bad.hex": 'bad.hex:3: expected a colour such as ff8000, not "red"',
            "palette=bad.gpl": "bad.gpl:2:",
            "palette=alpha.hex": "alpha.hex:1:",
            "palette=bad.txt": 'bad.txt:3: expected a colour such as FFFF8000, not "FF00000"',
            "palette=short.pal": "short.pal:4: expected 2 colours, but the file ends",
            "palette=long.pal": "long.pal:5: expected the end of the file",
            "palette=uncounted.pal": "uncounted.pal:3: expected the number of colours",
            "palette=riff.pal": "binary RIFF palette",
            "palette=empty.hex": "no opaque colours",
            "palette=many.hex": "at most 256",
            "palette=none.hex": "none.hex",
            "palette=1": "from 2 to 256",
            "scale=64 --size 300": "limit",
            "scale=1 --size 1025": "at most 1024",
        }.items():
            with self.subTest(value):
                self.assert_refused(f"{RENDER} --set pixel_art.{value}", message)


if __name__ == "__main__":
    unittest.main()
