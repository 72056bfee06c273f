"""The formats that pictures are written in, read back by Pillow, and the depths at which PNG files are compared."""
import os
import struct
import unittest
import zlib

from PIL import Image, ImageChops, ImageStat
from program import MODEL, ProgramTest, picture, write

RENDER = "render model.obj --size 61x47"
CLEAR = " --background transparent"


def png16(path, color_type, samples, clear=None):
    """A 16-bit PNG of one pixel. `clear` holds the samples of a tRNS chunk."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    def packed(values):
        return struct.pack(f">{len(values)}H", *values)

    write(path, b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 16, color_type, 0, 0, 0))
          + (chunk(b"tRNS", packed(clear)) if clear else b"") + chunk(b"IDAT", zlib.compress(b"\0" + packed(samples)))
          + chunk(b"IEND", b""))


def mean_error(first, second):
    return max(ImageStat.Stat(ImageChops.difference(first.convert("RGB"), second.convert("RGB"))).mean)


class Formats(ProgramTest):
    def setUp(self):
        super().setUp()
        write("model.obj", MODEL)

    def test_lossless_formats_hold_the_pixels_of_the_png(self):
        for background in ["", CLEAR]:
            self.celrast(RENDER + background)
            for name, kind in {"a.tga": "TGA", "a.BMP": "BMP", "a.webp": "WEBP", "a.apng": "PNG"}.items():
                with self.subTest(name, background=background):
                    self.assertEqual(self.celrast(f"{RENDER}{background} -o {name}").stderr, "")
                    with Image.open(name) as image:
                        self.assertEqual(image.format, kind)
                        self.assert_same_picture(image.convert("RGBA"), picture("model.png").convert("RGBA"))

    def test_jpeg_follows_its_quality(self):
        self.celrast(RENDER)
        for quality in [20, 100]:
            self.celrast(f"{RENDER} -o q{quality}.jpg --quality {quality}")
        self.assertLess(mean_error(picture("q100.jpg"), picture("model.png")), 0.6)
        self.assertGreater(mean_error(picture("q20.jpg"), picture("model.png")), 2)
        self.assertLess(2 * os.path.getsize("q20.jpg"), os.path.getsize("q100.jpg"))

    def test_a_format_without_alpha_says_what_it_did(self):
        self.celrast(RENDER + CLEAR)
        self.assertIn("over white", self.celrast(RENDER + CLEAR + " -o a.jpeg --quality 100").stderr)
        white = Image.alpha_composite(Image.new("RGBA", (61, 47), "white"), picture("model.png"))
        self.assertLess(mean_error(picture("a.jpeg"), white), 0.6)
        self.assertIn("clear or opaque", self.celrast(RENDER + CLEAR + " -o a.gif").stderr)
        self.assert_same_picture(picture("a.gif").convert("RGBA").getchannel("A"),
                                 picture("model.png").getchannel("A").point(lambda alpha: 255 * (alpha >= 128)))
        self.assertEqual(self.celrast(RENDER + " -o a.jpg").stderr, "")

    def test_small_compression_keeps_every_pass(self):
        options = "render model.obj --size 200 --pass depth,normal"
        self.celrast(options + " -o fast/")
        self.celrast(options + " -o small/ --compression small")
        for name in ["model.png", "model.depth.png", "model.normal.png"]:
            self.assert_same_picture(picture("small/" + name), picture("fast/" + name))
            self.assertLess(os.path.getsize("small/" + name), 0.9 * os.path.getsize("fast/" + name))
        self.celrast("test model.obj --size 200 --golden golden --update --compression small")
        self.assertLess(os.path.getsize("golden/model.png"), os.path.getsize("small/model.png"))

    def test_passes_stay_png(self):
        self.assertEqual(self.celrast(RENDER + " -o a.jpg --pass depth").stdout.split(), ["a.jpg", "a.depth.png"])

    def test_every_format_resumes(self):
        for name in ["a.jpg", "a.tga", "a.bmp", "a.gif", "a.webp", "a.apng", "a.png --compression small"]:
            with self.subTest(name):
                statuses = [self.records(f"{RENDER} --resume -o {name} {more}")[0]["status"]
                            for more in ["", "", "--samples 1"]]
                self.assertEqual(statuses, ["written", "skipped", "written"])
        self.assertEqual(self.records(RENDER + " --resume -o a.jpg --samples 1 --quality 5")[0]["status"], "written")

    def test_refusals(self):
        self.assert_refused(RENDER + " --quality 50", "--compression small")
        self.assert_refused(RENDER + " -o a.jpg --quality 0", "from 1 to")
        self.assert_refused(RENDER + " --compression best", "fast, small")
        self.assert_refused(RENDER + " -o a.jpg --turntable 2", "--sheet")
        self.assert_refused("render model.obj --size 16384x1 -o a.webp", "a.webp: 16384x1 pixels is beyond")
        self.assert_refused("render model.obj --size 16384x1 -o a.webp --turntable 2", "model.obj: 16384x1 pixels")
        self.assert_refused("test model.obj --golden golden -o a.jpg", "only PNG")


class SixteenBits(ProgramTest):
    def test_low_bytes_count(self):
        for color_type, samples in {2: [0x1234] * 3, 4: [0x1234, 0x8000], 6: [1, 2, 3, 0x8000]}.items():
            with self.subTest(color_type):
                png16("a.png", color_type, samples)
                png16("b.png", color_type, [*samples[:-1], samples[-1] + 1])
                self.celrast("diff a.png a.png")
                self.assertIn("off by 1", self.celrast("diff a.png b.png", 1).stdout)
                self.celrast("diff a.png b.png --max-delta 1")

    def test_trns_counts(self):
        for color_type, samples in {0: [0x1234], 2: [1, 2, 3]}.items():
            png16("a.png", color_type, samples)
            png16("clear.png", color_type, samples, clear=samples)
            png16("other.png", color_type, samples, clear=[value + 1 for value in samples])
            self.assertIn("off by 255", self.celrast("diff a.png clear.png", 1).stdout)
            self.celrast("diff a.png other.png")

    def test_eight_bits_equal_their_sixteen_bit_form(self):
        Image.new("RGB", (1, 1), (1, 2, 255)).save("a.png")
        png16("b.png", 2, [0x0101, 0x0202, 0xFFFF])
        self.celrast("diff a.png b.png")


if __name__ == "__main__":
    unittest.main()
