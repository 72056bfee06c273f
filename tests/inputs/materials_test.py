"""Materials and textures as today's tools write them, against values worked out from the formats' specifications."""
import unittest
from pathlib import Path

from PIL import Image

from program import write
from small_models import Gltf, ModelTest, encoded, image_of

BLACK, WHITE, CLEAR = (0, 0, 0, 255), (255, 255, 255, 255), (0, 0, 0, 0)
RED, GREEN, BLUE = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)


class SpecularGlossiness(ModelTest):
    def drawn(self, **keys):
        model = Gltf()
        keys = {key: model.texture(value) if key.endswith("Texture") else value for key, value in keys.items()}
        model.square(model.material(extensions={"KHR_materials_pbrSpecularGlossiness": keys}))
        return self.front(model)

    def test_a_metal_has_its_specular_colour(self):
        copper = [0.95, 0.64, 0.54]
        self.assert_pixel(self.drawn(diffuseFactor=[0, 0, 0, 1], specularFactor=copper), (4, 4), map(encoded, copper))

    def test_paint_keeps_its_diffuse_colour_however_shiny(self):
        self.assert_pixel(self.drawn(diffuseFactor=[0, 0.5, 0, 1]), (4, 4), (0, encoded(0.5), 0))

    def test_a_texture_says_where_the_metal_is(self):
        plastic, gold = (56, 56, 56, 255), (255, 220, 140, 255)
        drawn = self.drawn(diffuseTexture=[[BLACK, BLUE]], specularGlossinessTexture=[[gold, plastic], [plastic] * 2])
        for place, expected in {(1, 1): gold, (1, 6): BLACK, (6, 1): BLUE}.items():
            self.assert_pixel(drawn, place, expected)


class Transmission(ModelTest):
    """Clear glass is drawn with a quarter of its opacity."""

    def glass(self, model, glass={}, **keys):
        material = model.material(extensions={"KHR_materials_transmission": {"transmissionFactor": 1, **glass}}, **keys)
        model.square(material)
        return model.root["materials"][material]

    def alphas(self, model):
        drawn = self.front(model)
        return [drawn.getpixel((x, 4))[3] for x in (1, 6)]

    def test_metalness_takes_its_share(self):
        model = Gltf()
        self.glass(model, metallic=0.5)
        self.assertEqual(self.alphas(model), [round(255 * (1 - 0.75 * 0.5))] * 2)

    def test_the_red_of_its_texture_multiplies_it(self):
        model = Gltf()
        self.glass(model, {"transmissionTexture": model.texture([[RED, GREEN]])})
        self.assertEqual(self.alphas(model), [64, 255])

    def test_the_blue_of_the_metalness_texture_stops_it(self):
        model = Gltf()
        surface = self.glass(model, metallic=1)["pbrMetallicRoughness"]
        surface["metallicRoughnessTexture"] = model.texture([[BLUE, GREEN]])
        self.assertEqual(self.alphas(model), [255, 64])

    def test_a_mask_cuts_holes_in_glass(self):
        model = Gltf()
        self.glass(model, texture=model.texture([[(255, 0, 0, 100), (255, 0, 0, 150)]]), alphaMode="MASK")
        self.assertEqual(self.alphas(model), [0, 64])

    def test_a_missing_transmission_texture_is_no_error(self):
        model = Gltf()
        self.glass(model, {"transmissionTexture": model.texture([[RED]])})
        model.root["images"][0] = {"uri": "lost.png"}
        self.assertIn("lost.png", self.celrast(f"check {model.save()} --strict").stderr)


class Filters(ModelTest):
    def drawn(self, min_filter, texels, size):
        """Stripes one texel wide, black and white."""
        model = Gltf()
        stripes = [[(BLACK, WHITE)[x % 2] for x in range(texels)]] * texels
        model.square(model.material(texture=model.texture(stripes, {"magFilter": 9728, "minFilter": min_filter})))
        return {pixel[0] for pixel in self.front(model, size=size).getdata()}

    def test_mipmaps_average_what_is_minified(self):
        for min_filter in (9984, 9985, 9986, 9987):
            self.assertEqual(self.drawn(min_filter, 64, 7), {round(encoded(0.5))}, min_filter)

    def test_linear_mixes_two_texels_and_nearest_takes_one(self):
        self.assertEqual(self.drawn(9729, 16, 8), {round(encoded(0.5))})
        self.assertEqual(self.drawn(9728, 64, 7), {0, 255})

    def test_what_is_magnified_stays_crisp(self):
        for min_filter in (9729, 9984, 9987):
            self.assertEqual(self.drawn(min_filter, 4, 32), {0, 255}, min_filter)


class Ply(ModelTest):
    def test_each_face_has_the_texture_that_it_names(self):
        for name, color in {"r": RED, "g": GREEN, "b": BLUE}.items():
            image_of([[color]]).save(f"{name}.png")
        order = [2, 0, 1, 2]
        header = ("ply\nformat ascii 1.0\n" + "".join(f"comment TextureFile {name}.png\n" for name in "rgb")
                  + "element vertex 10\nproperty float x\nproperty float y\nelement face 4\n"
                  "property list uchar int vertex_indices\nproperty list uchar float texcoord\n"
                  "property int texnumber\nend_header\n")
        vertices = "".join(f"{2 * i} 0\n{2 * i} 8\n" for i in range(5))
        faces = "".join(f"4 {2 * i} {2 * i + 2} {2 * i + 3} {2 * i + 1} 8 0 0 1 0 1 1 0 1 {texture}\n"
                        for i, texture in enumerate(order))
        drawn = self.front(write("a.ply", header + vertices + faces))
        self.assertEqual([drawn.getpixel((2 * i + 1, 4)) for i in range(4)], [(RED, GREEN, BLUE)[i] for i in order])


class Jpeg(ModelTest):
    def setUp(self):
        super().setUp()
        write("a.toml", 'objects = [{ shape = "plane", material.texture = "a.jpg" }]')

    def saved(self, **options):
        Image.effect_mandelbrot((64, 48), (-2, -1, 1, 1), 40).convert("RGB").save("a.jpg", **options)
        return Path("a.jpg").read_bytes()

    def test_the_end_marker_may_be_missing(self):
        for progressive in (False, True):
            whole = self.saved(progressive=progressive)
            expected = self.draw("a.toml --size 32")
            write("a.jpg", whole[:-2])
            self.assert_same_picture(self.draw("a.toml --size 32"), expected)

    def test_harmless_padding_does_not_hide_a_cut(self):
        whole = self.saved()
        tables = whole.index(b"\xFF\xDB")
        padded = whole[:tables] + b"\0\0\0" + whole[tables:]
        write("a.jpg", padded)
        self.celrast("check a.toml")
        for content in (padded[:-200], padded[:-200] + b"\xFF\xD9"):
            write("a.jpg", content)
            self.assert_refused("check a.toml", "cut short")

    def test_a_progressive_file_needs_all_of_its_scans(self):
        whole = self.saved(progressive=True)
        write("a.jpg", whole[:whole.rindex(b"\xFF\xC4")])
        self.assert_refused("check a.toml", "cut short")

    def test_a_progressive_file_has_at_most_500_scans(self):
        Image.new("RGB", (16, 16), RED).save("a.jpg", progressive=True)
        whole = Path("a.jpg").read_bytes()
        body, end = whole[:-2], whole[-2:]
        last_scan = body[body.rindex(b"\xFF\xDA"):]
        body += last_scan * (500 - body.count(b"\xFF\xDA"))
        write("a.jpg", body + end)
        self.celrast("check a.toml")
        write("a.jpg", body + last_scan + end)
        self.assert_refused("check a.toml", "more than 500 scans")


if __name__ == "__main__":
    unittest.main()
