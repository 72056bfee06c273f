"""The passes for lighting sprites, and the ground, against values worked out from the geometry."""
import math
import unittest

from program import ProgramTest, picture, write
from sheets import bounds, points

# From above, at 10 pixels a unit, with the origin at (32, 32). The light falls at 45 degrees towards +X.
BLOCK = """ground = GROUND
[image]
width = 64
height = 64
background = "transparent"
[camera]
position = [0, 9, 0]
target = [0, 0, 0]
up = [0, 0, -1]
pixels_per_unit = 10
[environment]
ambient = "#000000"
[[lights]]
direction = [1, -1, 0]
[[objects]]
shape = "cube"
scale = 0.5
position = [0, 0.5, 0]
material = { color = "#4080c0", outline = { width = 2, color = "#ff8000" } }
"""


def opaque(red, green, blue, alpha):
    return alpha > 127


class Passes(ProgramTest):
    def test_view_normals_are_those_of_a_sphere_from_any_side(self):
        write("a.toml", "[[objects]]\nshape = 'sphere'\n[camera]\npixels_per_unit = 20\ntarget = [0, 0, 0]\n"
                        "azimuth = 130\nelevation = 40\n")
        self.celrast("render a.toml --size 48 --pass view_normal")
        normals = picture("a.view_normal.png")
        self.assertEqual(normals.getpixel((0, 0)), (0, 0, 0, 0))
        for x, y in [(24, 24), (10, 20), (30, 8), (33, 36)]:
            right, up = (x + 0.5 - 24) / 20, (24 - y - 0.5) / 20
            for level, value in zip(normals.getpixel((x, y)), (right, up, math.sqrt(1 - right ** 2 - up ** 2))):
                self.assertAlmostEqual(level, 127.5 * (value + 1), delta=1.5)

    def test_albedo_and_lines_are_the_materials_own_colours(self):
        write("a.toml", BLOCK.replace("GROUND", "true"))
        self.celrast("render a.toml --pass albedo,lines --background '#ffffff'")
        albedo, lines = picture("a.albedo.png"), picture("a.lines.png")
        self.assertEqual(sorted(albedo.getcolors()), [(100, (0x40, 0x80, 0xC0, 255)), (64 * 64 - 100, (0, 0, 0, 0))])
        self.assertEqual([lines.getpixel((x, 32)) for x in [24, 25, 26, 27]],
                         [(0, 0, 0, 0), (255, 128, 0, 255), (255, 128, 0, 255), (0, 0, 0, 0)])
        self.assertTrue(any(0 < alpha < 255 for *_, alpha in lines.getdata()))
        for red, green, blue, alpha in lines.getdata():
            self.assertLessEqual(max(255 - red, abs(green - 128), blue) if alpha else 0, 3)

    def test_ink_is_among_the_lines(self):
        write("a.toml", BLOCK.replace("GROUND", "false"))
        self.celrast("render a.toml --pass albedo,lines --set objects.0.material.outline=false --set ink.color=#00ff00")
        self.assertEqual(picture("a.lines.png").getpixel((27, 32)), (0, 255, 0, 255))
        self.assertEqual(picture("a.albedo.png").getpixel((27, 32)), (0x40, 0x80, 0xC0, 255))

    def test_the_shadow_pass_holds_the_share_of_light_that_is_blocked(self):
        write("a.toml", BLOCK.replace("GROUND", "false") + "[[objects]]\nshape = 'plane'\nscale = 2.5\n"
              "material = { shading = 'unlit' }\n")
        for options, level in {"": 255, "--set lights.1={intensity=3,shadows=false}": 64}.items():
            self.celrast("render a.toml --pass shadow " + options)
            shadow = picture("a.shadow.png")
            self.assertEqual([shadow.getpixel((x, 32)) for x in [2, 20, 32, 42, 52]],
                             [(0, 0, 0, alpha) for alpha in [0, 0, 0, level, 0]])


class Ground(ProgramTest):
    def test_the_shadow_is_alpha_where_the_rays_put_it(self):
        for ground, right in {"true": 47, "{ height = -1 }": 57}.items():
            write("a.toml", BLOCK.replace("GROUND", ground))
            self.celrast("render a.toml --pass shadow")
            self.assertEqual(bounds(points(picture("a.shadow.png"), opaque)), (37, 27, right, 37))
            self.assertEqual([picture("a.png").getpixel((x, 32)) for x in [20, right - 3, right + 2]],
                             [(0, 0, 0, 0), (0, 0, 0, 128), (0, 0, 0, 0)])

    def test_it_tints_an_opaque_background_and_leaves_the_objects_alone(self):
        write("a.toml", BLOCK.replace("GROUND", "{ color = '#0000ff40' }"))
        self.celrast("render a.toml --background '#ffffff'")
        self.celrast("render a.toml --background '#ffffff' --set ground=false -o bare.png")
        self.assertEqual(picture("a.png").getpixel((42, 32)), (191, 191, 255))
        self.assert_same_picture(*(picture(name).crop((0, 27, 37, 37)) for name in ["a.png", "bare.png"]))

    def test_a_light_from_below_casts_nothing_on_it(self):
        write("a.toml", BLOCK.replace("GROUND", "true"))
        self.celrast("render a.toml --set lights.0.direction=[1,1,0]")
        self.assertEqual(picture("a.png").getbbox(), (25, 25, 39, 39))

    def test_a_framed_camera_holds_the_shadow_in_every_view(self):
        write("a.toml", "ground = true\n[[objects]]\nshape = 'cylinder'\nscale = [0.2, 1, 0.2]\n[camera]\n"
                        "elevation = 10\n[[lights]]\ndirection = [2, -1, 0]\n")
        self.celrast("render a.toml --size 64 --background transparent --turntable 4 --pass shadow")
        boxes = [picture(f"a_view00{view}.shadow.png").getbbox() for view in range(4)]
        self.assertTrue(all(0 < side < 64 for box in boxes for side in box), boxes)
        self.assertGreater(max(right - left for left, _, right, _ in boxes), 20)


if __name__ == "__main__":
    unittest.main()
