"""--auto, and the ordinary keys that it sets. Each guess is held against a model or a key that needs no guessing."""
import math
import tomllib
import unittest

from PIL import Image, ImageChops, ImageDraw, ImageStat

from program import picture, write
from small_models import Gltf, ModelTest, box_faces, encoded, image_of, obj_text, stl_bytes

RED, GREEN, BLUE = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)
CHAIR = box_faces((-1, 0, -1), (1, 1, 1)) + box_faces((-0.9, 1, -0.9), (0.6, 2.5, -0.6))
SQUARE = [[(0, 0, 0), (8, 0, 0), (8, 8, 0), (0, 8, 0)]]


def moved(faces, move):
    return [[move(*corner) for corner in face] for face in faces]


def z_up(faces):
    return moved(faces, lambda x, y, z: (x, -z, y))


def ball(rings=12):
    """Lumpy, so that no two triangles lie in one plane."""
    def point(i, j):
        up, around = math.pi * i / rings, math.pi * j / rings
        radius = 1 + 0.05 * math.sin(up) * math.sin(7 * i + 3 * (j % (2 * rings)) ** 2)
        return radius * math.sin(up) * math.sin(around), radius * math.cos(up), radius * math.sin(up) * math.cos(around)
    return [[point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)]
            for i in range(rings) for j in range(2 * rings)]


def painted_obj(faces, library, heading=""):
    write("a.mtl", "newmtl paint\n" + library)
    return write("a.obj", f"{heading}\nmtllib a.mtl\nusemtl paint\n" + obj_text(faces))


class AutoTest(ModelTest):
    def guesses(self, model):
        return tomllib.loads(self.celrast(f"init {model} --auto -o -").stdout)

    def object_guesses(self, model):
        return self.guesses(model)["objects"][0]

    def assert_alike(self, first, second, mean=0.2):
        self.assertLessEqual(max(ImageStat.Stat(ImageChops.difference(first, second)).mean), mean)


class Axes(AutoTest):
    def test_up_and_facing_undo_a_turn(self):
        expected = self.draw(f"{write('a.obj', obj_text(CHAIR))} --size 48")
        for keys, turn in {"up=+z": lambda x, y, z: (x, -z, y), "facing=-z": lambda x, y, z: (-x, y, -z),
                           "up=-x facing=+y": lambda x, y, z: (-y, z, -x)}.items():
            write("b.obj", obj_text(moved(CHAIR, turn)))
            self.assert_alike(self.draw("b.obj --size 48" + "".join(f" --set objects.0.{k}" for k in keys.split())),
                              expected)
        self.assert_refused("check a.obj --set objects.0.facing=-y", "must be different axes")

    def test_the_format_and_the_shape_are_weighed(self):
        scan = "# Object scan.obj\n" + obj_text(z_up(CHAIR))
        for name, content, up in (("a.stl", stl_bytes(z_up(CHAIR)), "+z"), ("b.stl", stl_bytes(CHAIR), None),
                                  ("a.obj", scan, "+z"), ("b.obj", obj_text(CHAIR), None)):
            self.assertEqual(self.object_guesses(write(name, content)).get("up"), up, name)

    def test_blockbench_models_are_turned_round(self):
        model = Gltf()
        model.node(CHAIR, model.material())
        self.assertNotIn("facing", self.object_guesses(model.save()))
        model.root["asset"]["generator"] = "Blockbench 4.10.4 glTF exporter"
        self.assertEqual(self.object_guesses(model.save())["facing"], "-z")

    def test_a_picture_that_faces_away_is_seen_from_its_front(self):
        model = Gltf()
        model.square(model.material(texture=model.texture([[RED, GREEN], [BLUE, RED]])), rotation=[0, 1, 0, 0])
        self.assertGreater(len(self.draw(f"{model.save()} --size 32 --auto").getcolors()), 3)
        self.assertLess(math.cos(math.radians(self.guesses("a.gltf")["camera"]["azimuth"])), 0)


class Framing(AutoTest):
    def drawn_box(self, arguments):
        drawn = self.draw(f"{arguments} --size 64 --background transparent")
        return drawn.getchannel("A").point(lambda alpha: 255 * (alpha > 200)).getbbox()

    def test_specks_at_several_distances(self):
        specks = box_faces((0, 900, 0), (0.1, 900.1, 0.1)) + box_faces((-30, 1, 0), (-29.9, 1.1, 0.1))
        write("a.obj", obj_text(CHAIR + specks))
        write("b.obj", obj_text(CHAIR))
        self.assertEqual(self.drawn_box("a.obj --auto"), self.drawn_box("b.obj --auto"))

    def test_a_shadow_catcher(self):
        model = Gltf()
        model.node(CHAIR, model.material())
        expected = self.drawn_box(model.save() + " --auto")
        model.node([[(-20, -0.1, 20), (20, -0.1, 20), (20, -0.1, -20), (-20, -0.1, -20)]],
                   model.material((0, 0, 0, 0.03), alphaMode="BLEND"))
        self.assertEqual(self.drawn_box(model.save() + " --auto"), expected)

    def test_two_real_things_far_apart_both_stay(self):
        write("a.obj", obj_text(CHAIR + box_faces((40, 0, 0), (41, 1, 1))))
        self.assertNotIn("bounds", self.object_guesses("a.obj"))


class Surfaces(AutoTest):
    def test_only_blenders_kd_is_linear(self):
        for heading, expected in {"# Blender v2.93.1 OBJ File": map(encoded, (0.2, 0.4, 0.6)),
                                  "# Exported from Wings 3D": (51, 102, 153)}.items():
            self.assert_pixel(self.front(painted_obj(SQUARE, "Kd 0.2 0.4 0.6", heading), "--auto"), (4, 4), expected)

    def test_a_grey_kd_under_a_texture_goes_and_a_tint_stays(self):
        image_of([[(200, 200, 200, 255)]]).save("a.png")
        for kd, expected in {"0.752941 0.752941 0.752941": (200, 200, 200), "1 0 1": (200, 0, 200)}.items():
            self.assert_pixel(self.front(painted_obj(SQUARE, f"Kd {kd}\nmap_Kd a.png"), "--auto"), (4, 4), expected)

    def test_pixel_art_is_crisp_and_a_gradient_is_not(self):
        painted_obj(SQUARE, "map_Kd a.png")
        image_of([[RED, GREEN] * 4, [BLUE, RED] * 4] * 4).save("a.png")
        self.assertEqual(set(self.front("a.obj", "--auto", size=32).getdata()), {RED, GREEN, BLUE})
        image_of([[(4 * x, 0, 0, 255) for x in range(64)]] * 8).save("a.png")
        self.assertNotIn("styles", self.object_guesses("a.obj"))

    def test_blending_is_kept_only_where_something_is_translucent(self):
        model = Gltf()
        for name, alphas in {"solid": (255, 255), "leaf": (0, 255), "window": (120, 255)}.items():
            texture = model.texture([[(9, 9, 9, alphas[x // 8]) for x in range(16)]] * 16)
            model.square(model.material(texture=texture, name=name, alphaMode="BLEND"), z=len(name))
        styles = self.object_guesses(model.save())["styles"]
        self.assertEqual({name: style["alpha_mode"] for name, style in styles.items()},
                         {"solid": "opaque", "leaf": "mask"})

    def test_namesakes_that_disagree_are_left_alone(self):
        model = Gltf()
        for alpha in (1, 0.5):
            model.square(model.material((1, 1, 1, alpha), name="pane", alphaMode="BLEND"), z=alpha)
        self.assertNotIn("styles", self.object_guesses(model.save()))

    def test_a_label_on_a_label_on_a_slanting_wall(self):
        def slanted(lift):
            model = Gltf()
            for level, color in enumerate(((1, 0, 0, 1), (0, 1, 0, 1), (0, 0, 1, 1))):
                model.square(model.material(color), x=level, y=level, z=level * lift, size=8 - 2.5 * level,
                             rotation=[0.1, 0.3, 0, math.sqrt(0.9)])
            return self.draw(f"{model.save()} --size 64 --auto --turntable 5 --sheet")
        self.assert_alike(slanted(0), slanted(0.002))

    def test_lifted_labels_are_framed_whatever_was_drawn_before(self):
        model = Gltf()
        model.square(model.material((1, 0, 0, 1)))
        model.square(model.material((0, 1, 0, 1)), x=6, y=6, size=2)
        command = f"render {model.save()} --size 400 --threads 1 --pass depth --sweep objects.0.decals="
        self.celrast(command + "true -o alone/")
        self.celrast(command + "false,true -o after/")
        self.assert_same_picture(*(picture(f"{folder}/a_decals=true.depth.png") for folder in ("alone", "after")))


class CutOuts(AutoTest):
    def cut_out(self, image):
        model = Gltf()
        model.square(model.material(texture=model.texture(image, {}), alphaMode="MASK"))
        return model

    def test_a_disc_has_smooth_edges_and_no_fringe(self):
        image = Image.new("RGBA", (200, 200))
        ImageDraw.Draw(image).ellipse((20, 20, 179, 179), fill=(255, 255, 0, 255))
        drawn = list(self.front(self.cut_out(image), "--auto", size=40).getdata())
        self.assertEqual({pixel[:3] for pixel in drawn if pixel[3] > 0}, {(255, 255, 0)})
        self.assertGreater(len({pixel[3] for pixel in drawn}), 8)
        self.assertAlmostEqual(sum(pixel[3] for pixel in drawn) / 255, math.pi * 16 ** 2, delta=8)

    def test_pixel_art_is_inked_round_what_is_seen(self):
        model = Gltf()
        plus = [[RED if 1 in (x, y) else (0, 0, 0, 0) for x in range(3)] for y in range(3)]
        model.square(model.material(texture=model.texture(plus), alphaMode="MASK"))
        drawn = self.front(model, "--auto --set ink.width=4", size=48)
        self.assertLess(max(drawn.getpixel((16, 8))[:3]), 64)
        self.assertEqual([drawn.getpixel((16, 8))[3], drawn.getpixel((8, 8))[3]], [255, 0])

    def test_thin_wires_keep_their_coverage(self):
        image = image_of([[(0, 0, 255, 160 if x % 16 == 0 else 0) for x in range(512)]] * 512)
        drawn = self.front(self.cut_out(image), "--set objects.0.style.smooth_alpha=true", size=16)
        self.assertAlmostEqual(ImageStat.Stat(drawn).mean[3] / 255, 1 / 16, delta=0.005)


class Creases(AutoTest):
    def test_a_machined_part_gets_lines_and_a_sculpture_none(self):
        write("a.stl", stl_bytes(z_up(box_faces((-1, 0, -1), (1, 2, 1)))))
        view = "a.stl --size 64 --auto --shading unlit --set camera.azimuth=45"
        # The near upright edge runs down the middle of the picture.
        pictures = [self.draw(view + more) for more in ("", " --set ink=false")]
        darkest = [min(drawn.getpixel((x, 42))[0] for x in (31, 32)) for drawn in pictures]
        self.assertLess(darkest[0], 225)
        self.assertEqual(darkest[1], 255)
        self.assertNotIn("ink", self.guesses(write("b.stl", stl_bytes(ball()))))


class Mechanism(AutoTest):
    def setUp(self):
        super().setUp()
        write("part.stl", stl_bytes(z_up(CHAIR + box_faces((90, 0, 0), (90.1, 0.1, 0.1)))))

    def test_it_says_what_it_chose_once(self):
        said = self.celrast("render part.stl --auto --size 16 --turntable 3 -o out").stderr
        self.assertEqual(said.count("auto: "), 1)
        self.assertIn("stood up", said)
        self.assertEqual(self.celrast("render part.stl --auto --size 16 --quiet").stderr, "")
        self.assertIn("stood up", self.records("render part.stl --auto --size 16")[0]["auto"])

    def test_init_writes_keys_that_draw_the_same(self):
        self.celrast("init part.stl --auto")
        self.assert_same_picture(self.draw("part.toml"), self.draw("part.stl --auto"))
        self.assert_refused("init --auto", "needs a model")

    def test_the_scene_key_is_the_flag(self):
        write("a.toml", 'auto = true\nobjects = [{ mesh = "part.stl" }]')
        self.assert_same_picture(self.draw("a.toml --size 32"), self.draw("part.stl --auto --size 32"))

    def test_a_given_key_wins(self):
        self.draw("part.stl --auto --size 16 --set objects.0.rotation=[0,0,0] --set ink=false")
        self.assertNotRegex(self.said, "stood up|creases")
        painted_obj(SQUARE, "Kd 0.2 0.4 0.6", "# Blender")
        for key in ("style", 'styles."p*"'):
            self.assert_pixel(self.front("a.obj", f"--auto --set 'objects.0.{key}.color=#00f'"), (4, 4), BLUE)

    def test_mistakes_are_reported_as_without_it(self):
        for setting in ("objects.0.hide=nothing", "camera=3", "objects.0.styles=1", "image.width=0", "objects=2"):
            said = [self.celrast(f"check part.stl --set {setting} {auto}", 2).stderr for auto in ("", "--auto")]
            self.assertEqual(said[0], said[1])

    def test_hints(self):
        write("speck.obj", obj_text(CHAIR + box_faces((90, 0, 0), (90.1, 0.1, 0.1))))
        write("good.obj", obj_text(CHAIR))
        for arguments, hint in {"part.stl": "--auto stands it up", "speck.obj": "--auto frames past", "good.obj": None,
                                "part.stl --set objects.0.up=+z": None, "part.stl --quiet": None}.items():
            self.draw(arguments + " --size 32")
            self.assertIn(hint, self.said) if hint else self.assertNotIn("hint", self.said)

    def test_a_picture_of_nothing_gets_a_warning(self):
        write("good.obj", obj_text(CHAIR))
        for background in ("transparent", "#123456"):
            self.draw(f"good.obj --size 16 --background '{background}' --set camera.position=[0,0,9] "
                      "--set camera.target=[0,0,20]")
            self.assertIn("nothing is drawn", self.said)
        self.draw("good.obj --size 16 --shading unlit --set camera.position=[0,0.5,1.1] --set camera.target=[0,0.5,0]")
        self.assertEqual(self.said, "")

    def test_golden_tests_warn_that_guesses_may_change(self):
        self.assertIn("guesses may change", self.celrast("test part.stl --auto --size 16 --golden g --update").stderr)


if __name__ == "__main__":
    unittest.main()
