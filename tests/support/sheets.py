"""Reads sprite sheets as a game does, for the tests."""
import json
from pathlib import Path

from PIL import Image
from program import picture


def pages(name):
    """The atlas of each page."""
    first = json.loads(Path(name + ".json").read_text())
    others = first["meta"].get("related_multi_packs", [])
    return [first, *(json.loads(Path(name).with_name(other).read_text()) for other in others)]


def box(rect):
    return rect["x"], rect["y"], rect["x"] + rect["w"], rect["y"] + rect["h"]


def visible(image):
    """Without the colour under clear pixels."""
    image = image.convert("RGBA")
    return Image.composite(image, Image.new("RGBA", image.size), image.getchannel("A").point(lambda a: 255 * (a > 0)))


def sprites(name, suffix=""):
    """Each frame by its name, put back on a picture of its own size."""
    result = {}
    for atlas in pages(name):
        sheet = picture(Path(name).with_name(atlas["meta"]["image"].replace(".png", suffix + ".png")))
        for key, frame in atlas["frames"].items():
            whole = Image.new("RGBA", (frame["sourceSize"]["w"], frame["sourceSize"]["h"]))
            whole.paste(sheet.crop(box(frame["frame"])).convert("RGBA"), box(frame["spriteSourceSize"]))
            result[key] = visible(whole)
    return result


def points(image, test):
    """The (x, y) of the pixels whose channels pass."""
    return {(i % image.width, i // image.width) for i, pixel in enumerate(image.getdata()) if test(*pixel)}


def is_magenta(red, green, blue, alpha=255):
    return alpha > 200 and min(red, blue) > 100 and green < 40


def bounds(places):
    """Left, top, right and bottom, on pixel corners."""
    columns, rows = zip(*places)
    return min(columns), min(rows), max(columns) + 1, max(rows) + 1
