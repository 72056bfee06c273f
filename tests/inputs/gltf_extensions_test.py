"""glTF and VRM extensions, against pictures worked out from their specifications."""
import math
import unittest

from small_models import UNLIT, Gltf, ModelTest, encoded

CLEAR, WHITE, BLACK = (0, 0, 0, 0), (255, 255, 255, 255), (0, 0, 0, 255)
RED, GREEN, BLUE = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)
QUARTERS = [[RED, GREEN], [BLUE, WHITE]]


def covered(image):
    """The pixels that are drawn, as (x, y) from the bottom-left corner."""
    return {(x, 7 - y) for x in range(8) for y in range(8) if image.getpixel((x, y))[3] > 0}


def quarters(image):
    return [[image.getpixel((x, y)) for x in (1, 6)] for y in (1, 6)]


class Nodes(ModelTest):
    def test_instances_are_placed_inside_their_node(self):
        model = Gltf(extensionsRequired=["EXT_mesh_gpu_instancing"])
        half_turn = [0, 0, 1, 0]
        attributes = {"TRANSLATION": model.numbers([(0, 0, 0), (4, 4, 0)]),
                      "ROTATION": model.numbers([(0, 0, 0, 1), half_turn]),
                      "SCALE": model.numbers([(1, 1, 1), (2, 1, 1)])}
        model.square(model.material(), size=1, translation=[1, 2, 0],
                     extensions={"EXT_mesh_gpu_instancing": {"attributes": attributes}})
        self.assertEqual(covered(self.front(model)), {(1, 2), (3, 5), (4, 5)})
        self.assertEqual(self.records("info a.gltf")[0]["triangles"], 4)
        attributes["SCALE"] = model.numbers([(1, 1, 1)])
        self.assert_refused(f"check {model.save()}", "nodes[0] has instance attributes of different lengths")

    def test_an_invisible_node_hides_its_children_until_a_clip_shows_it(self):
        model = Gltf()
        model.square(model.material(), size=1)
        child = model.square(0, x=2, size=1, extensions={"KHR_node_visibility": {"visible": True}})
        parent = model.square(0, x=4, size=1, children=[child], extensions={"KHR_node_visibility": {"visible": False}})
        model.clip((f"/nodes/{parent}/extensions/KHR_node_visibility/visible", model.numbers([0, 1], "B")))
        self.assertEqual(covered(self.front(model)), {(0, 0)})
        self.assertEqual(covered(self.front(model, "--time 1.9")), {(0, 0)})
        self.assertEqual(covered(self.front(model, "--time 2")), {(0, 0), (2, 0), (4, 0)})

    def test_a_scene_may_list_a_node_and_not_its_parent(self):
        model = Gltf(scenes=[{"nodes": [0]}])
        model.square(model.material(), size=1)
        model.square(0, x=3, size=1, children=[0])
        self.assertEqual(covered(self.front(model)), {(0, 0)})

    def test_another_scene_by_name_or_number(self):
        model = Gltf(scene=1, scenes=[{"name": "day", "nodes": [0]}, {"name": "night", "nodes": [1]}])
        model.square(model.material(), size=1)
        model.square(0, x=3, size=1)
        self.assertEqual(covered(self.front(model)), {(3, 0)})
        for name in ("day", "0"):
            self.assertEqual(covered(self.front(model, f"--set objects.0.scene={name}")), {(0, 0)})
        self.assertEqual(self.records("info a.gltf")[0]["scenes"], ["day", "night"])
        self.assert_refused("check a.gltf --set objects.0.scene=dai", 'has no scene "dai"; did you mean "day"?')


class Extensions(ModelTest):
    def test_a_variant_changes_only_the_primitives_that_map_it(self):
        model = Gltf(extensions={"KHR_materials_variants": {"variants": [{"name": "sea"}, {"name": "land"}]}})
        red, green, blue = (model.material(color) for color in ((1, 0, 0, 1), (0, 1, 0, 1), (0, 0, 1, 1)))
        for x, mappings in enumerate([[(blue, 0), (green, 1)], [], [(green, 0)]]):
            model.square(red, x=x, size=1)
            model.root["meshes"][-1]["primitives"][0]["extensions"] = {"KHR_materials_variants": {
                "mappings": [{"material": material, "variants": [variant]} for material, variant in mappings]}}
        for option, expected in {"": [RED] * 3, "--set objects.0.variant=sea": [BLUE, RED, GREEN],
                                 "--set objects.0.variant=1": [GREEN, RED, RED]}.items():
            drawn = self.front(model, option)
            self.assertEqual([drawn.getpixel((x, 7)) for x in range(3)], expected)

    def test_required_gloss_is_a_warning_and_the_unknown_a_refusal(self):
        model = Gltf(extensionsRequired=["KHR_materials_clearcoat"])
        model.square(model.material())
        self.assertIn("KHR_materials_clearcoat", self.celrast(f"check {model.save()} --strict").stderr)
        model.root["extensionsRequired"].append("KHR_texture_basisu")
        self.assert_refused(f"check {model.save()}", "KHR_texture_basisu")

    def test_a_cutoff_above_one_keeps_nothing(self):
        model = Gltf()
        model.square(model.material(alphaMode="MASK", alphaCutoff=1), size=1)
        model.square(model.material(alphaMode="MASK", alphaCutoff=7, texture=model.texture([[WHITE]])), x=2, size=1)
        self.assertEqual(covered(self.front(model)), {(0, 0)})

    def test_morph_targets_of_the_first_vrm_exporters(self):
        model = Gltf()
        model.square(model.material(), size=1)
        model.root["meshes"][0]["primitives"][0]["targets"] = [
            {"POSITION": model.numbers([(5, 0, 0)] * 6), "NORMAL": -1, "extra": {"name": "slide"}}]
        self.assertEqual(covered(self.front(model, "--set objects.0.expressions.slide=1")), {(5, 0)})

    def test_khr_meshopt_compression(self):
        """meshoptimizer's index sequence codec: a header, each step from the last index, and four bytes of padding."""
        model = Gltf(extensionsRequired=["KHR_meshopt_compression"], buffers=[{"byteLength": 6}])
        model.square(model.material())
        packed = model.root["bufferViews"][model.view(bytes([0xD1, 0, 4, 4, 0, 0, 0, 0]))]
        how = {**packed, "mode": "INDICES", "count": 3, "byteStride": 2}
        view = model.add("bufferViews", {"buffer": 1, "byteLength": 6, "extensions": {"KHR_meshopt_compression": how}})
        model.root["meshes"][0]["primitives"][0]["indices"] = model.add(
            "accessors", {"bufferView": view, "componentType": 5123, "count": 3, "type": "SCALAR"})
        drawn = covered(self.front(model))
        self.assertEqual(((6, 1) in drawn, (1, 6) in drawn), (True, False))


class Pointers(ModelTest):
    def test_scale_and_single_weights(self):
        model = Gltf()
        model.square(model.material(), size=1)
        model.root["meshes"][0]["primitives"][0]["targets"] = [
            {"POSITION": model.numbers([move] * 6)} for move in ((4, 0, 0), (0, 4, 0))]
        model.clip(("/nodes/0/weights/1", model.numbers([0, 1])),
                   ("/nodes/0/scale", model.numbers([(1, 1, 1), (3, 1, 1)])))
        self.assertEqual(covered(self.front(model, "--time 1")), {(0, 2), (1, 2)})

    def test_colours_mix_as_linear_light(self):
        model = Gltf()
        model.square(model.material(alphaMode="BLEND"))
        model.clip(("/materials/0/pbrMetallicRoughness/baseColorFactor", model.numbers([(1, 0, 0, 1), (0, 0, 1, 0.2)])))
        self.assert_pixel(self.front(model, "--time 0.5"), (4, 4), (encoded(0.75), 0, encoded(0.25), 255 * 0.8))

    def test_emission_is_its_factor_times_its_strength(self):
        model = Gltf()
        model.square(model.material((0, 0, 0, 1), extensions={}, emissiveFactor=[0.1, 0.2, 0]))
        model.clip(("/materials/0/extensions/KHR_materials_emissive_strength/emissiveStrength", model.numbers([1, 5])))
        self.assert_pixel(self.front(model, "--time 1"), (4, 4), (encoded(0.3), encoded(0.6), 0))

    def test_a_texture_transform_keeps_what_is_not_animated(self):
        model = Gltf()
        texture = {**model.texture(QUARTERS), "extensions": {"KHR_texture_transform": {"scale": [-1, 1]}}}
        model.square(model.material(texture=texture))
        model.clip(("/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset",
                    model.numbers([(0, 0), (0, 1)])))
        self.assertEqual(quarters(self.front(model, "--time 1")), [[WHITE, BLUE], [GREEN, RED]])

    def test_the_rest_get_a_warning(self):
        model = Gltf()
        model.square(model.material())
        for pointer in ("/materials/0/pbrMetallicRoughness/roughnessFactor", "/nodes/9/scale", "/nodes/0/weights/0"):
            model.root["animations"] = []
            model.clip((pointer, model.numbers([0, 1])))
            self.assertIn("which is not played", self.celrast(f"check {model.save()}").stderr)


class MToon(ModelTest):
    def current(self, model, color=(1, 1, 1, 1), texture=None, z=0, **mtoon):
        extensions = {**UNLIT, "VRMC_materials_mtoon": {"specVersion": "1.0", **mtoon}}
        model.square(model.material(color, texture, alphaMode="BLEND", extensions=extensions), z=z)

    def legacy(self, model, color=(1, 1, 1, 1), z=0, textures={}, **numbers):
        """VRM 0.x faces -Z, so its node is turned round."""
        model.square(model.material(color), z=z, rotation=[0, 1, 0, 0])
        vrm = model.root.setdefault("extensions", {"VRM": {"materialProperties": []}})["VRM"]
        vrm["materialProperties"].append({"shader": "VRM/MToon", "floatProperties": numbers,
                                          "textureProperties": {k: t["index"] for k, t in textures.items()}})

    def test_a_depth_writer_hides_only_what_is_behind_it(self):
        for z, expected in {-1: (0, 255, 0, 128), 1: (encoded(2 / 3), encoded(1 / 3), 0, 191)}.items():
            current, legacy = Gltf(), Gltf()
            self.current(current, (1, 0, 0, 0.5), z=z)
            self.current(current, (0, 1, 0, 0.5), transparentWithZWrite=True)
            self.legacy(legacy, (1, 0, 0, 0.5), z=z, _BlendMode=2)
            self.legacy(legacy, (0, 1, 0, 0.5), _BlendMode=3)
            for model in (current, legacy):
                self.assert_pixel(self.front(model), (4, 4), expected)

    def test_its_clear_texels_hide_nothing(self):
        model = Gltf()
        self.current(model, (1, 0, 0, 1), z=-1)
        self.current(model, texture=model.texture([[CLEAR, GREEN]]), transparentWithZWrite=True)
        self.assertEqual(quarters(self.front(model))[0], [RED, GREEN])

    def test_the_legacy_shading_grade_multiplies_the_half_lambert(self):
        """Head on, the light ends where the grade is 0.5. At a rate of 0.8 that is where the map is 0.375."""
        camera = "camera={projection='orthographic',ortho_height=8,position=[4,4,9],target=[4,4,0]}"
        options = f'--size 64 --set "{camera}" --set lights.0={{direction=[0,0,-1]}} --set environment.ambient=#000'
        for rate, lit in {1: 32, 0.8: 40}.items():
            model = Gltf()
            across = model.texture([[(4 * x + 2,) * 3 + (255,) for x in range(64)]])
            self.legacy(model, textures={"_ShadingGradeTexture": across}, _ShadingGradeRate=rate, _ShadeToony=1)
            model.root["extensions"]["VRM"]["materialProperties"][0]["vectorProperties"] = {"_ShadeColor": [0, 0, 0, 1]}
            drawn = self.draw(f"{model.save()} {options}")
            self.assertAlmostEqual(sum(drawn.getpixel((x, 32))[0] > 191 for x in range(64)), lit, delta=1)
        self.assert_refused("check a.gltf --set objects.0.style.shading_grade_rate=1", "unknown key")

    def test_uv_animation_turns_and_then_scrolls(self):
        """With v downwards, the specification's matrix takes (1/4, 1/4) to (1/4, 3/4), and the scroll to (3/4, 3/4)."""
        model = Gltf()
        self.current(model, texture=model.texture(QUARTERS), uvAnimationRotationSpeedFactor=math.pi / 4,
                     uvAnimationScrollXSpeedFactor=0.25)
        self.assertEqual(quarters(self.front(model)), QUARTERS)
        self.assertEqual(quarters(self.front(model, "--time 2")), [[WHITE, GREEN], [BLUE, RED]])

    def test_legacy_uv_animation_scrolls_and_then_turns(self):
        """With v upwards, Unity's shader takes (1/4, 3/4) to (3/4, 3/4), and a quarter turn back to (1/4, 3/4)."""
        model = Gltf()
        self.legacy(model, textures={"_MainTex": model.texture(QUARTERS)}, _UvAnimScrollX=0.5, _UvAnimRotation=0.25)
        self.assertEqual(quarters(self.front(model, "--time 1")), [[RED, BLUE], [GREEN, WHITE]])

    def test_a_mask_holds_a_part_still(self):
        current, legacy = Gltf(), Gltf()
        self.current(current, texture=current.texture(QUARTERS), uvAnimationScrollYSpeedFactor=0.25,
                     uvAnimationMaskTexture=current.texture([[BLUE, RED]]))
        self.legacy(legacy, _UvAnimScrollY=-0.25, textures={"_MainTex": legacy.texture(QUARTERS),
                                                            "_UvAnimMaskTexture": legacy.texture([[RED, BLUE]])})
        for model in (current, legacy):
            self.assertEqual(quarters(self.front(model, "--time 2")), [[BLUE, GREEN], [RED, WHITE]])


if __name__ == "__main__":
    unittest.main()
