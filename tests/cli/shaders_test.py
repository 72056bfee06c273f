"""Users' shaders on the command line: materials, effects, uniforms and errors."""
import itertools
import math
import os
import random
import shutil
import subprocess
import unittest
from pathlib import Path

from PIL import Image, ImageChops
from program import MODEL, SANITIZED, SOURCE, ProgramTest, picture, write

# An orthographic view in which one unit is 16 pixels, of a square that fills the middle 32x32.
CARD = """[image]
width = 48
height = 48
samples = 1
background = "#0000ff"

[camera]
projection = "orthographic"
ortho_height = 3
position = [0, 0, 5]
target = [0, 0, 0]

[[objects]]
shape = "plane"
rotation = [90, 0, 0]
material = "m"

[materials.m]
"""


def main(body, declarations=""):
    return f"#version 330\n{declarations}\nout vec4 result;\nvoid main() {{ {body} }}\n"


def off_by(first, second):
    """The largest difference of each pixel."""
    return [max(pixel) for pixel in ImageChops.difference(first.convert("RGB"), second.convert("RGB")).getdata()]


# Table 8.19 of the OpenGL 4.6 specification: for each face, the directions of its major axis, of s and of t.
CUBE_AXES = [((1, 0, 0), (0, 0, -1), (0, -1, 0)), ((-1, 0, 0), (0, 0, 1), (0, -1, 0)),
             ((0, 1, 0), (1, 0, 0), (0, 0, 1)), ((0, -1, 0), (1, 0, 0), (0, 0, -1)),
             ((0, 0, 1), (1, 0, 0), (0, -1, 0)), ((0, 0, -1), (-1, 0, 0), (0, -1, 0))]


def seamless_lookup(faces, direction):
    """Bilinear filtering of six grey pictures, by section 8.14.1 of that specification."""
    side = faces[0].width

    def project(way):
        major, s, t, face = max((*(sum(a * b for a, b in zip(axis, way)) for axis in axes), face)
                                for face, axes in enumerate(CUBE_AXES))
        return face, (s / major + 1) / 2 * side, (t / major + 1) / 2 * side

    face, u, v = project(direction)

    def texel(i, j):
        inner_i, inner_j = (min(max(index, 0), side - 1) for index in (i, j))
        if i != inner_i and j != inner_j:
            return (texel(inner_i, j) + texel(i, inner_j) + texel(inner_i, inner_j)) / 3
        other, x, y = project([major * side + s * (2 * i + 1 - side) + t * (2 * j + 1 - side)
                               for major, s, t in zip(*CUBE_AXES[face])])
        return faces[other].getpixel((int(x), int(y)))

    return sum(texel(i, j) * (1 - abs(u - 0.5 - i)) * (1 - abs(v - 0.5 - j))
               for i, j in itertools.product(*((math.floor(at - 0.5), math.floor(at + 0.5)) for at in (u, v))))


class ShaderTest(ProgramTest):
    def draw(self, arguments):
        self.result = self.celrast(f"render {arguments} -o out.png")
        return picture("out.png")

    def effect(self, text, keys="", size=4, name="a.frag", scene=""):
        write(name, text)
        scene = scene or f"[image]\nwidth = {size}\nheight = {size}\n"
        write("effect.toml", f'{scene}\n[[effects]]\nshader = "{name}"\n{keys}')
        return self.draw("effect.toml")

    def material(self, text, keys="", name="a.frag", options=""):
        write(name, text)
        write("card.toml", f'{CARD}shader = "{name}"\n{keys}')
        return self.draw(f"card.toml {options}")

    def assert_near(self, got, wanted, levels=1):
        self.assertLessEqual(max(abs(a - b) for a, b in zip(got, wanted)), levels, f"{got} is not {wanted}")


class Materials(ShaderTest):
    def test_a_lighting_model_in_hlsl_matches_the_built_in_one_with_shadows_and_outlines(self):
        shutil.copytree(SOURCE / "scenes", "scenes")
        options = "--size 240x135 --set materials.subject.outline=true"
        built_in = self.draw(f"scenes/stepped.toml {options} --set 'materials.subject.shadow_tint=#594d80'")
        differences = off_by(self.draw(f"scenes/shaders/stepped_hlsl.toml {options}"), built_in)
        self.assertLess(sum(level > 1 for level in differences), 10)

    def test_inputs_are_what_a_vertex_shader_would_hand_over(self):
        # The pixel (31, 20) is at x = 7.5/16 and y = 3.5/16. The card is moved back by 1, and its own +Y faces us.
        x, y = 7.5 / 16, 3.5 / 16
        for name, wanted in {"position": (x, y, -1), "object_position": (x, 0, -y), "view_position": (x, y, -6),
                             "normal": (0, 0, 1), "object_normal": (0, 1, 0), "view_normal": (0, 0, 1),
                             "uv": (0.5 + x / 2, 0.5 + y / 2, 0), "tangent": (1, 0, 0), "color": (1, 1, 1),
                             "albedo": (0.2, 0.4, 0.6), "camera_position": (0, 0, 5), "resolution": (48, 48, 0),
                             "light_direction": (0, 0.6, 0.8), "light_color": (1, 0.6, 0.2),
                             "ambient_color": (0.4, 0.4, 0.4)}.items():
            with self.subTest(name):
                image = self.material(main(f"result = vec4(0.5 + 20.0 * (given - vec3{wanted}), 1);", "in vec3 given;"),
                                      f'bind.given = "{name}"\ncolor = "#336699"\n'
                                      '[[lights]]\ndirection = [0, -3, -4]\ncolor = "#ff9933"\nintensity = 1',
                                      options="--set objects.0.position=[0,0,-1]")
                self.assert_near(image.getpixel((31, 20)), (128, 128, 128))

    def test_the_matrices_lead_to_the_fragment_in_both_languages_and_projections(self):
        glsl = main("vec4 clip = projection_matrix * view_matrix * position;"
                    "vec3 window = (0.5 + 0.5 * clip.xyz / clip.w) * vec3(resolution, 1);"
                    "result = vec4(distance(vec4(window, 1.0 / clip.w), gl_FragCoord) < 0.01);",
                    "in vec4 position; uniform mat4 view_matrix, projection_matrix; uniform vec2 resolution;")
        hlsl = """float4x4 view_matrix, projection_matrix; float2 resolution;
            struct Input { float4 pixel : SV_Position; float4 position : TEXCOORD0; float3 unused : NORMAL; };
            float4 main(Input i) : SV_Target {
                float4 clip = mul(projection_matrix, mul(view_matrix, i.position));
                return distance((0.5 + float2(0.5, -0.5) * clip.xy / clip.w) * resolution, i.pixel.xy) < 0.01; }"""
        for name, text in [("a.frag", glsl), ("a.hlsl", hlsl)]:
            for options in ["", "--set camera.projection=perspective --set image.supersample=2"]:
                with self.subTest(name, options=options):
                    image = self.material(text, name=name, options=f"{options} --set camera.position=[1,2,5]")
                    self.assertEqual(image.getpixel((27, 20)), (255, 255, 255))

    def test_discard_cuts_the_holes_that_a_mask_would_in_every_pass_and_in_shadows(self):
        mask = Image.new("RGBA", (2, 1), "white")
        mask.putpixel((0, 0), (255, 255, 255, 0))
        mask.save("half.png")
        write("a.frag", "vec3 once(Surface s) { if (s.uv.x < 0.5) discard; return s.albedo; }")
        rest = ('\n[[objects]]\nshape = "plane"\nrotation = [90, 0, 0]\nposition = [0, 0, -1]\nscale = 3\n'
                '[[lights]]\ndirection = [0, -0.4, -1]')
        write("ours.toml", f'{CARD}shader = "a.frag"{rest}')
        write("mask.toml", f'{CARD}shading = "unlit"\nalpha_mode = "mask"\ntexture = "half.png"\n'
                           f'texture_filter = "nearest"{rest}')
        self.celrast("render ours.toml mask.toml --pass id,depth --samples 4 -o out")
        for ours in Path("out").glob("ours*"):
            self.assert_same_picture(picture(ours), picture(str(ours).replace("ours", "mask")))
        image = picture("out/ours.png")
        self.assertGreater(image.getpixel((14, 43))[0], image.getpixel((34, 43))[0] + 30)

    def test_a_hole_that_is_cut_by_position_is_in_the_shadow_too(self):
        wall = '[[objects]]\nshape = "plane"\nrotation = [90, 0, 0]\nposition = [0, 0, -1]\nscale = 3\n[[lights]]\n'
        for light in ["direction = [0.5, -0.4, -1]", 'type = "point"\nposition = [-2, 2, 4]\nrange = 50']:
            by_position, by_uv = (
                self.material(f"vec3 once(Surface s) {{ if ({x} > 0.25) discard; return s.albedo; }}", wall + light)
                for x in ["s.position.x", "2.0 * s.uv.x - 1.0"])
            self.assertLess(sum(level > 16 for level in off_by(by_position, by_uv)), 4, light)

    def test_the_alpha_of_main_masks_and_blends(self):
        text = main("result = vec4(1, 0, 0, uv.x < 0.5 ? 0.25 : 0.75);", "in vec2 uv;")
        for mode, left, right in [("opaque", (255, 0, 0), (255, 0, 0)), ("mask", (0, 0, 255), (255, 0, 0)),
                                  ("blend", (64, 0, 191), (191, 0, 64))]:
            image = self.material(text, f'alpha_mode = "{mode}"', options="--set image.color_space=gamma")
            self.assertEqual([image.getpixel((x, 24)) for x in (12, 36)], [left, right], mode)

    def test_main_gives_every_level_of_the_png_back(self):
        text = main("result = vec4((int(gl_FragCoord.x) % 16 + int(gl_FragCoord.y) % 16 * 16) / 255.0);")
        image = self.material(text).crop((16, 16, 32, 32)).transpose(Image.Transpose.FLIP_TOP_BOTTOM)
        self.assertEqual([pixel[0] for pixel in image.getdata()], list(range(256)))

    def test_only_a_lighting_model_has_its_colours_decoded(self):
        Image.new("RGB", (1, 1), "#804020").save("paper.png")
        uniforms = "uniform vec3 tint; uniform sampler2D paper;"
        half = "0.25 * (tint + texture(paper, vec2(0)).rgb)"
        keys = 'uniforms = { tint = "#804020", paper = "paper.png" }'
        self.assert_near(self.material(main(f"result.rgb = {half};", uniforms), keys).getpixel((24, 24)), (64, 32, 16))
        lit = self.material(f"{uniforms} vec3 once(Surface s) {{ return {half}; }}", keys)
        self.assert_near(lit.getpixel((24, 24)), (92, 44, 20))

    def test_shader_restyles_a_model_and_shading_restyles_a_shader(self):
        write("model.obj", MODEL)
        write("flat.frag", "uniform vec3 tint = vec3(0, 1, 0); vec3 once(Surface s) { return tint; }")
        self.assertEqual(self.draw("model.obj --size 32 --shader flat.frag").getpixel((16, 16)), (0, 255, 0))
        image = self.draw("model.obj --size 32 --shader flat.frag --set objects.0.style.uniforms.tint=#f00")
        self.assertEqual(image.getpixel((16, 16)), (255, 0, 0))
        self.material(main("result = vec4(level);", "uniform float level;"), 'uniforms.level = 0\ncolor = "#123456"')
        self.assertEqual(self.draw("card.toml --shader flat.frag").getpixel((24, 24)), (0, 255, 0))
        self.assertEqual(self.draw("card.toml --shading unlit").getpixel((24, 24)), (0x12, 0x34, 0x56))
        self.assert_refused("render card.toml --shading cel --shader flat.frag", "choose one")


class Effects(ShaderTest):
    def test_effects_read_the_scene_and_each_other(self):
        scene = CARD + 'shading = "unlit"\ncolor = "#ff8000"\n'
        read = ("uniform sampler2D scene_color, scene_depth, scene_normal, scene_id; in vec2 uv;")
        for body, card, background in [
                ("result = texture(scene_color, uv).bgra;", (0, 128, 255), (255, 0, 0)),
                ("result = texture(scene_depth, uv) / 25.0;", (51, 51, 51), (0, 0, 0)),
                ("result = texture(scene_normal, uv) * 0.4 + 0.2;", (51, 51, 153), (51, 51, 51)),
                ("result = vec4(texture(scene_id, uv).rgb != vec3(0));", (255, 255, 255), (0, 0, 0)),
                ("if (uv.x > 0.25) discard; result = vec4(1);", (255, 128, 0), (255, 255, 255))]:
            image = self.effect(main(body, read), scene=scene)
            self.assertEqual([image.getpixel((24, 24)), image.getpixel((2, 2))], [card, background], body)
        # Half a pixel to the right, twice.
        image = self.effect(main("result = texture(scene_color, uv + vec2(0.5 / 48, 0));", read),
                            '[[effects]]\nshader = "a.frag"', scene=scene)
        self.assertEqual([image.getpixel((x, 24))[0] for x in range(5, 9)], [0, 64, 192, 255])

    def test_a_shader_is_an_input_and_time_drives_it(self):
        write("a.frag", "void mainImage(out vec4 c, vec2 p) { c = vec4(iTime, p.y / iResolution.y, iMouse.x, 0); }")
        self.assertEqual(self.draw("a.frag --size 2 --time 0.2").getpixel((0, 0)), (51, 191, 0))
        self.assertEqual(self.result.stderr, "")
        names = self.celrast("render a.frag --size 2 --frames 5 -o frames").stdout.split()
        self.assertEqual([picture(name).getpixel((0, 0))[0] for name in names], [0, 51, 102, 153, 204])

    def test_every_version_of_glsl_and_spirv(self):
        old = "float round(float sample) { return floor(sample); }\nvoid main() { gl_FragColor = vec4(round(1.5)); }"
        new = "layout(location = 0) out mediump vec4 c; void main() { c = vec4(1); }"
        for text in [old, "#version 110\n" + old, "precision mediump float;\n" + old, new, "#version 300 es\n" + new,
                     "#version 460 core\n" + new, "#version 120\nvoid main() { gl_FragData[0] = vec4(1); }",
                     b"\xff\xfe" + ("// é\r\n" + new).encode("utf-16-le")]:
            self.assertEqual(self.effect(text).getpixel((0, 0)), (255, 255, 255), text)
        # Shadertoy's own language is GLSL ES 3.00, in which `buffer` is no keyword and uint is one.
        toy = "void mainImage(out vec4 c, vec2 p) { uint buffer = 3u; c = vec4(buffer >> 1); }"
        self.assertEqual(self.effect(toy).getpixel((0, 0)), (255, 255, 255))
        write("v.frag", "#version 450\nlayout(binding = 0) uniform Block { vec2 scale; };"
                        "layout(location = 0) out vec4 c; void main() { c = vec4(gl_FragCoord.xy * scale, 0, 1); }")
        subprocess.run(["glslangValidator", "--quiet", "-V", "v.frag", "-o", "v.spv"], check=True)
        image = self.effect(Path("v.spv").read_bytes(), "uniforms.scale = [0.4, 0.8]", name="a.spv")
        self.assertEqual(image.getpixel((1, 0)), (153, 102, 0))  # Vulkan's rows run down.

    def test_mip_levels_texels_and_wrapping(self):
        # Black and white columns at the top, and white at the bottom: level 1 is grey above, and level 2 is 3/4.
        Image.frombytes("L", (4, 4), bytes([0, 255] * 4 + [255] * 8)).save("t.png")
        top = "vec2(0.125, 0.875)"
        for lookup, keys, level in [
                (f"textureLod(t, {top}, 0.0)", "", 0), ("textureLod(t, vec2(0.25, 0.75), 1.0)", "", 128),
                (f"textureLod(t, {top}, 9.0)", "", 191), (f"textureGrad(t, {top}, vec2(1, 0), vec2(0))", "", 191),
                ("texture(t, gl_FragCoord.xy / 4.0)", "", 0), ("texture(t, gl_FragCoord.xy / 4.0, 2.0)", "", 191),
                ("texture(t, gl_FragCoord.xy)", ', filter = "bilinear"', 191),
                (f"textureProj(t, vec3(3.0 * {top}, 3))", "", 0), (f"textureOffset(t, {top}, ivec2(1, 0))", "", 255),
                ("texelFetch(t, ivec2(2, 2), 0)", "", 0), ("texelFetch(t, ivec2(9, 9), 1)", "", 128),
                ("vec4(textureSize(t, 1).x) / 10.0", "", 51), ("texture(t, vec2(1.125, 0.875))", "", 0),
                ("texture(t, vec2(1.125, 0.875))", ', wrap = "clamp"', 255),
                ("texture(t, vec2(0.2, 0.8))", ', filter = "nearest"', 0),
                ("textureLod(t, vec2(0), 2.0) - 0.75 + 0.2", ", srgb = true", 51)]:
            image = self.effect(main(f"result = {lookup};", "uniform sampler2D t;"),
                                f'uniforms.t = {{ path = "t.png"{keys} }}')
            self.assert_near(image.getpixel((0, 0)), [level] * 3)

    def test_the_faces_of_a_cube_lie_as_in_opengl(self):
        for face in range(6):
            texels = bytes(level for corner in range(4) for level in (face, corner, 0))
            Image.frombytes("RGB", (2, 2), texels).save(f"{face}.png")
        # From the specification's table: a direction to each face's top right corner.
        text = main("result = texture(sky, d[int(gl_FragCoord.x)]);", "uniform samplerCube sky; uniform vec3 d[6];")
        image = self.effect(text, f'uniforms.sky = {{ filter = "nearest", path = {[f"{i}.png" for i in range(6)]} }}\n'
                            "uniforms.d = [[2,1,-1], [-2,1,1], [1,2,-1], [1,-2,1], [1,1,2], [-1,1,-2]]", size=6)
        self.assertEqual([image.getpixel((face, 0)) for face in range(6)], [(face, 1, 0) for face in range(6)])

    def test_a_cube_is_filtered_across_its_edges_and_corners_in_every_level(self):
        chance = random.Random(1)
        faces = [Image.frombytes("L", (4, 4), chance.randbytes(16)) for _ in range(6)]
        for number, face in enumerate(faces):
            face.save(f"{number}.png")
        # Every face, edge and corner gets its share.
        ways = [[sign * chance.uniform(0.8, 1) if sign else chance.uniform(-0.8, 0.8) for sign in signs]
                for signs in itertools.product((-1, 0, 1), repeat=3) if any(signs) for _ in range(12)]
        text = main("result = textureLod(sky, ways[int(gl_FragCoord.x)], floor(gl_FragCoord.y));",
                    f"uniform samplerCube sky; uniform vec3 ways[{len(ways)}];")
        image = self.effect(text, f'uniforms = {{ sky = {[f"{i}.png" for i in range(6)]}, ways = {ways} }}',
                            scene=f"[image]\nwidth = {len(ways)}\nheight = 3")
        for level in range(3):
            reduced = [face.convert("F").reduce(1 << level) for face in faces]
            self.assert_near([image.getpixel((x, 2 - level))[0] for x in range(len(ways))],
                             [seamless_lookup(reduced, way) for way in ways], 0.6)

    def test_hlsl_textures_in_both_styles(self):
        Image.frombytes("L", (1, 2), bytes([51, 102])).save("t.png")
        text = """Texture2D modern; SamplerState state; sampler2D old; static const float kTwo = 2;
            float4 main(float4 p : SV_Position, float2 uv : TEXCOORD0) : SV_Target {
                return float4(modern.Sample(state, uv).r, tex2D(old, uv).r,
                              modern.Load(int3(p.xy, 0)).r * kTwo, 1); }"""
        image = self.effect(text, 'uniforms = { modern = "t.png", old = "t.png" }', size=2, name="a.hlsl")
        self.assertEqual(image.getpixel((0, 0)), (51, 51, 102))

    def test_hlsl_may_return_a_struct_whose_first_target_is_kept(self):
        text = """struct Output { float4 color : SV_Target0; float4 other : SV_Target1; };
            Output main() { Output o = { (float4)0.2, (float4)0.4 }; return o; }"""
        self.assertEqual(self.effect(text, name="a.hlsl").getpixel((0, 0)), (51, 51, 51))


class Uniforms(ShaderTest):
    DECLARED = """struct Lamp { vec2 at; bool on; }; uniform Lamp lamps[2]; uniform mat2 turn; uniform int grid[2][2];
        uniform Block { float in_block; }; uniform float unused; uniform float list[3] = float[3](0.2, 0.4, 0.6);"""

    def colour(self, expression, keys):
        text = main(f"result = vec4({expression}, 1);", self.DECLARED).replace("330", "450")
        return self.effect(text, f"[effects.uniforms]\n{keys}").getpixel((0, 0))

    def test_every_way_to_give_one(self):
        for expression, keys in [
                ("lamps[1].at, float(lamps[1].on) * 0.6", "lamps = [{ on = false }, { at = [0.2, 0.4], on = true }]"),
                ("lamps[1].at, in_block", '"lamps[1].at" = [0.2, 0.4]\nin_block = 0.6'),
                ("turn[0], turn[1].x", "turn = [0.2, 0.4, 0.6, 0]"),
                ("turn[0], turn[1].x", "turn = [[0.2, 0.4], [0.6, 0]]"),
                ("vec3(grid[0][1], grid[1][0], grid[1][1]) / 5", '"grid[0][1]" = 1\n"grid[1]" = [2, 3]'),
                ("list[0], list[1], list[2]", "unused = 1"), ("list[0], list[1] / 2, list[2]", '"list[1]" = 0.8')]:
            self.assertEqual(self.colour(expression, keys), (51, 102, 153), keys)
            self.assertEqual(self.result.stderr, "")

    def test_initialisers_in_hlsl(self):
        for declared, a, b in [("float a = 0.2, b = max(0.1, 0.4);", "a", "b"),
                               ("uniform float a : register(c0) = 0.2; half b /* = 1 */ = 0.4;", "a", "b"),
                               ("static float c = 0.2; float b[2] = { c, 0.4 };", "b[0]", "b[1]"),
                               ("const int n = 2; const float a = 0.2; float b[n] = { 0, 0.4 };", "a", "b[1]"),
                               ("cbuffer Values : register(b0) {\n float a = 0.2;\n float b = 0.4;\n};", "a", "b")]:
            text = f"{declared}\nfloat4 main() : SV_Target {{ return float4({a}, {b}, 0, 1); }}"
            for keys, green in [("", 102), (f'uniforms."{b}" = 0.6', 153)]:
                self.assertEqual(self.effect(text, keys, name="a.hlsl").getpixel((0, 0)), (51, green, 0), declared)
                self.assertEqual(self.result.stderr, "")

    def test_one_that_is_left_out_is_0_with_a_warning(self):
        self.assertEqual(self.colour("turn[0], 1", ""), (0, 0, 255))
        self.assertEqual(self.result.stderr.count("warning"), 1)
        self.assertIn('a.frag: the uniform "turn" has no value', self.result.stderr)

    def test_wrong_ones_are_all_reported(self):
        self.colour("vec3(0)", "")
        write("bad.toml", '[[effects]]\nshader = "a.frag"\nbind = { unused = "tiem", turn = "time" }\n'
                          '[effects.uniforms]\ntrun = 1\nturn = [1, 2, 3]\n"grid[0]" = 0.5\n'
                          'in_block = "#fff"\nlamps = 1')
        lines = self.celrast("check bad.toml", 2).stderr.splitlines()
        for line, words in [(3, 'did you mean "time"'), (3, 'mat2, which cannot take "time"'),
                            (5, 'did you mean "turn"'), (6, "takes 4 values, not 3"), (7, "cannot hold 0.5"),
                            (8, "takes numbers"), (9, "list of tables")]:
            self.assertTrue(any(f"bad.toml:{line}:" in text and words in text for text in lines), (words, lines))

    def test_sweeps_resume_and_info_know_shaders(self):
        write("lib/gain.glsl", "const float kGain = 1.0;")
        self.effect(main("result = vec4(level * kGain);", '#include "lib/gain.glsl"\nuniform float level = 0;'))
        command = "render effect.toml --sweep effects.0.uniforms.level=0.2,0.4 --resume -o swept"
        for gain, status, levels in [(1, "written", [51, 102]), (1, "skipped", [51, 102]), (2, "written", [102, 204])]:
            write("lib/gain.glsl", f"const float kGain = {gain}.0;")
            self.assertEqual({record["status"] for record in self.records(command)}, {status})
            pictures = map(picture, sorted(Path("swept").glob("*.png")))
            self.assertEqual([image.getpixel((0, 0))[0] for image in pictures], levels)
        facts, = self.records("info effect.toml")
        self.assertEqual((facts["shaders"], facts["files"]), (["a.frag"], ["effect.toml", "a.frag", "lib/gain.glsl"]))
        self.assertEqual(self.records("info a.frag")[0]["uniforms"], [{"name": "level", "type": "float"}])

    def test_text_as_people_save_it(self):
        write("Lib/Level.glsl", "const float kLevel = 0.2;".encode("utf-16"))
        text = main("result = vec4(kLevel, GREEN, 0, 1);", '// café\n#include "Lib/Level.glsl"\n#define GREEN \\\n 0.4')
        windows = text.replace("\n", "\r\n")
        for number, saved in enumerate([
                *(windows.encode(encoding) for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
                text.replace("\n", "\r"), text.replace(" ", "\u00a0"), text.replace("Lib/Level", "lib\\LEVEL")]):
            with self.subTest(number):
                self.assertEqual(self.effect(saved, name="A.FRAG").getpixel((0, 0)), (51, 102, 0))
        write("Level.glsl", "const float kLevel = 0.2;")
        write("a.frag", text.replace("Lib/", "other/"))
        self.assert_refused("render a.frag", "a.frag:3: other/Level.glsl: cannot read")


class Errors(ShaderTest):
    def refuse(self, text, message, name="a.frag"):
        with self.subTest(message):
            write(name, text)
            self.assert_refused(f"render {name} --size 8", message, timeout=120)

    def test_the_compiler_names_file_and_line(self):
        self.refuse("// a\n\nvoid mainImage(out vec4 c, vec2 p) {\n  c = nothing;\n}",
                    "a.frag:4: 'nothing': undeclared")
        self.refuse("float4 main() : SV_Target {\n  return nothing;\n}", "a.hlsl:2: 'nothing'", "a.hlsl")
        write("lib/b.glsl", "\nfloat f() { return 1.0 }")
        self.refuse('#include "lib/b.glsl"\nvoid main() {}', "lib/b.glsl:2: syntax error")
        self.refuse('\n#include "gone.glsl"\nvoid main() {}', "a.frag:2: gone.glsl")
        entry = "\nvoid mainImage(out vec4 c, vec2 p) {\n  c = vec4(f(p.x));\n}"
        self.refuse("float f(float x);" + entry, 'a.frag:3: "f" is declared, but never defined')
        self.refuse("float f(float x);" + entry + "\nfloat f(float x) {\n  return x > 1.0 ? f(x * 0.5) : x;\n}",
                    'a.frag:6: "f" is called from within itself')
        self.refuse("void mainImage(vec2 p) {}", "it expects void mainImage(out vec4")
        self.refuse("float f() { return 1.0; }", "a.frag: a shader must define main()")
        self.refuse("vec3 once(Surface s) { return s.albedo; }", "a.frag: this is a lighting model")
        self.refuse(main("result = vec4(vUv, 0, 1);", "in vec2 vUv;"),
                    'a.frag:4: nothing supplies the input "vUv"; say what it is with bind = { "vUv" = "uv" }')

    def test_what_is_not_supported_is_refused_by_name_and_line(self):
        for declaration, body, words in [
                ("", "result.x = float(double(gl_FragCoord.x) * 3.0lf);", "a double"),
                ("layout(rgba8) uniform image2D out2;", "imageStore(out2, ivec2(0), vec4(1));", "an image"),
                ("layout(binding = 0) uniform atomic_uint n;", "atomicCounterIncrement(n);",
                 "the instruction OpAtomic"),
                ("uniform sampler3D fog;", "result = texture(fog, vec3(0));", 'a 3D texture ("fog")'),
                ("uniform sampler2D t;", "result = textureGather(t, vec2(0));", "textureGather"),
                ("", "gl_FragDepth = 0.5;", "gl_FragDepth")]:
            self.refuse(main(body, declaration).replace("330", "450"), f"a.frag:4: {words}")
        write("a.frag", main("result = normal;", "flat in vec4 normal;"))
        write("card.toml", f'{CARD}shader = "a.frag"')
        self.assert_refused("check card.toml", 'a.frag:4: a flat or noperspective input ("normal")')

    @unittest.skipIf(SANITIZED, "it runs until a limit of work is reached, which takes too long there")
    def test_runaway_shaders_are_stopped(self):
        self.refuse("void main() {\n  float x = gl_FragCoord.x;\n  while (x > 0.0) x += 1.0;\n"
                    "  gl_FragColor = vec4(x);\n}", "a.frag:3: this loop does not end")
        self.refuse("void main() {\n  for (;;) {}\n}", "a.frag:2: this loop does not end")
        self.refuse(main("float big[2000000000]; big[int(gl_FragCoord.x)] = 1.0;"), "a variable of more than 65536")
        self.refuse(main("float a[20000 * 10000], b[20000 * 10000]; result = vec4(a == b);"),
                    "a.frag:4: a variable of")
        self.refuse("#define N 200000000\nfloat4 main() : SV_Target { float a[N] = {0}; return a[1]; }",
                    "a.hlsl:2: a variable of", "a.hlsl")
        self.refuse(main("result.x = list[int(gl_FragCoord.x)];", f"const int list[] = int[]({'1,' * 65532}1);"),
                    "a list of more than 65532 values")
        self.refuse('#include "a.frag"\nvoid main() {}', "a.frag:1: includes go deeper than the limit of 32")
        doubling = "".join(f"float f{i + 1}(float x) {{ return f{i}(f{i}(x)); }}" for i in range(40))
        self.refuse(main("result.x = f40(gl_FragCoord.x);", "float f0(float x) { return x * x; }" + doubling),
                    "the shader is too large")
        self.refuse(b"\x03\x02\x23\x07" + bytes(range(60)), "a.spv: invalid SPIR-V", "a.spv")
        labels = b"\xf8\0\2\0\1\0\0\0" * 20001
        self.refuse(b"\x03\x02\x23\x07" + bytes(16) + labels, "a.spv: the shader is too large: it has more", "a.spv")

    def test_a_long_loop_that_ends_gives_each_pixel_its_own_count(self):
        text = main("int n = 0; while (n < 70000 + int(gl_FragCoord.x)) ++n; result = vec4(n - 70000) / 255.0;")
        self.assertEqual([pixel[0] for pixel in self.effect(text, size=8).getdata()], list(range(8)) * 8)

    def test_macros_that_expand_too_far_are_stopped(self):
        """Each passes the limit a few times over, so that a build with no limit fails here and does not run away."""
        word = "w" * 500
        doubling = f"#define {word}\n#define M0 {word}\n" + "".join(f"#define M{i + 1} M{i} M{i}\n" for i in range(15))
        self.refuse(doubling + "void main() { M15 }", "a.frag:18: macros expand to more than the limit of 4 MiB")
        self.refuse(doubling + "#if 1 M15\n#endif\nfloat4 main() : SV_Target { return 0; }",
                    "a.hlsl:18: macros expand", "a.hlsl")
        self.refuse(f"#define TWICE(x) x x\nvoid main() {{ int {word};\n{'TWICE(' * 14}{word};{')' * 14} }}",
                    "a.frag:3: macros expand")
        self.assertEqual(self.effect(doubling + "void main() { M12 gl_FragColor = vec4(1); }").getpixel((0, 0))[0], 255)

    def test_deep_nesting_and_doubling_structs_are_stopped(self):
        nested = "(" * 50000 + "1.0" + ")" * 50000
        self.refuse(f"void main() {{\ngl_FragColor.x = {nested}; }}", "a.frag:2: expressions or blocks are nested")
        self.refuse(f"float4 main() : SV_Target {{\nreturn {nested}; }}", "a.hlsl:2: expressions or blocks", "a.hlsl")
        structs = "struct S0 { float a, b; };\n" + "".join(f"struct S{i + 1} {{ S{i} a, b; }};\n" for i in range(20))
        self.refuse(structs + "void main() {}", "a.frag:17: a variable of more than 65536 numbers")

    @unittest.skipIf(SANITIZED, "it runs until a limit of work is reached, which takes too long there")
    def test_the_compiler_has_a_limit_on_memory(self):
        """glslang is left by an exception, and frees only its pool."""
        write("a.hlsl", "struct S { float a[20000 * 10000]; };\nfloat4 main() : SV_Target { return ((S)0).a[1]; }")
        self.assert_refused("render a.hlsl", "a.hlsl: compiling takes more than the limit of 1024 MiB",
                            env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"})

    @unittest.skipIf(SANITIZED, "it runs until a limit of work is reached, which takes too long there")
    def test_an_endless_loop_in_a_material_spoils_only_its_own_picture(self):
        self.material("vec3 once(Surface s) { float x = 0.0;\n for (; x != end; x += 1.0) {} return vec3(x); }"
                      .replace("vec3 once", "uniform float end = 1.0; vec3 once"))
        records = self.records("render card.toml --sweep materials.m.uniforms.end=0.5,1 -o swept --threads 1", 2)
        self.assertEqual([record["status"] for record in records], ["error", "written"])
        self.assertIn("a.frag:2: this loop does not end", records[0]["error"])


class Probe(ShaderTest):
    def test_it_says_what_it_does_not_draw(self):
        write("cube.toml", '[[objects]]\nshape = "cube"')
        self.assert_refused("probe cube.toml 4,4 --pixel-art", "cannot explain pixel art")
        self.assertIn("leaves out the shadow", self.celrast("probe cube.toml 4,4 --size 8 --set ground=true").stderr)

    def test_a_built_in_model(self):
        write("card.toml", CARD + 'shading = "lambert"\ncolor = [1, 0, 0]\n[[lights]]\ndirection = [0, -3, -4]\n'
                                  'intensity = 1\n[environment]\nambient = "#000"')
        # Moved so that its left edge halves the pixel, whose left neighbour is then a helper.
        options = "--samples 4 --set objects.0.position=[0.09375,0,0]"
        report, = self.records(f"probe card.toml 9,20 {options}")
        self.assertEqual(report["color"][:3], list(self.draw(f"card.toml {options}").getpixel((9, 20))))
        self.assertEqual([sample["object"] for sample in report["samples"]], [None, 0, None, 0])
        self.assertAlmostEqual(report["samples"][1]["depth"], 5, 4)
        surface, = report["surfaces"]
        self.assertEqual((surface["material"], surface["shading"], surface["lane"]), ("m", "lambert", 1))
        self.assertEqual(surface["helper"], [True, False, True, False])
        self.assert_near(surface["position"][2], (-15.5 / 16, 2.5 / 16, 0), 1e-4)
        self.assert_near(surface["lights"][0]["direction"][0], (0, 0.6, 0.8), 1e-6)
        self.assert_near(surface["result"][1], (0.8, 0, 0), 1e-6)
        self.assertIn("8,20 (helper)", self.celrast(f"probe card.toml 9,20 {options}").stdout)
        self.assert_refused("probe card.toml 48,0", "outside its picture of 48x48")
        self.assert_refused("probe card.toml 5", "expected a pixel as X,Y")

    def test_variables_and_printf_by_line(self):
        text = """#version 450
            out vec4 result;
            void main() {
                int n = int(gl_FragCoord.x) % 2 + 1;
                while (n > 0)
                    n--;
                debugPrintfEXT("at %.1v2f, %d%%", gl_FragCoord.xy, n - 3);
                result = vec4(0.25);
            }"""
        self.effect(text, size=48)
        self.material(text)
        for scene, part in [("effect.toml", "effects"), ("card.toml", "surfaces")]:
            steps = self.records(f"probe {scene} 21,34")[0][part][0]["runs"][0]["steps"]
            self.assertEqual([(step["line"], step.get("name"), step.get("values")) for step in steps],
                             [(4, "n", [1, 2, 1, 2]), (6, "n", [0, 1, 0, 1]), (6, "n", [None, 0, None, 0]),
                              (7, None, None), (8, "result", [[0.25] * 4] * 4)])
            self.assertEqual(steps[3]["printed"][2], "at 20.5, 12.5, -3%")
        self.material('float3 light(Surface s, Light l) { printf("%g", l.falloff); return 0; }', name="a.hlsl")
        run = self.records("probe card.toml 21,34")[0]["surfaces"][0]["runs"][1]
        self.assertEqual((run["light"], [step["printed"] for step in run["steps"]]), (0, [["1"] * 4]))

    def test_a_nan_that_reaches_the_picture_is_traced_to_its_line(self):
        text = """#version 330
            out vec4 result;
            uniform float edge = 20.0;
            void main() {
                float harmless = max(log(-gl_FragCoord.x), 0.0);
                float root = sqrt(max(edge - gl_FragCoord.x, gl_FragCoord.y - 30.0));
                result = vec4(harmless + abs(root));
            }"""
        self.effect(text, size=48)
        warning = "a.frag:6: a NaN made here reaches the picture, first at pixel 20,18"
        self.assertIn(warning, self.result.stderr)
        self.material(text)
        self.assertIn(warning, self.result.stderr)
        # Moved by a pixel, the card ends in the middle of a quad, and only its helpers have the NaN.
        self.material(text, "uniforms.edge = 39", options="--set objects.0.position=[-0.0625,0,0]")
        self.assertEqual(self.result.stderr, "")

    def test_so_is_one_in_an_alpha_that_counts_and_one_that_passes_through_an_array(self):
        text = main("float a[40]; int i = int(gl_FragCoord.x);\n a[i] = sqrt(-gl_FragCoord.y);\n"
                    "result = vec4(1, 1, 1, a[i]);")
        self.material(text)
        self.assertEqual(self.result.stderr, "")
        self.material(text, 'alpha_mode = "blend"')
        self.assertIn("a.frag:5: a NaN made here", self.result.stderr)
        self.effect(text, scene='[image]\nwidth = 4\nheight = 4\nbackground = "transparent"')
        self.assertIn("a.frag:5: a NaN made here", self.result.stderr)

    def test_a_series_says_once_which_picture_has_a_nan_and_the_probe_finds_it_there(self):
        self.material(main("float root = sqrt(0.4 - time); result = vec4(root);", "uniform float time;"))
        stderr = self.celrast("render card.toml --frames 4 --sheet").stderr
        self.assertEqual(stderr.count("a NaN made here"), 1)
        self.assertIn("first at pixel 8,8 of frame 2 (--time 0.5)", stderr)
        self.assertRegex(self.celrast("probe card.toml 8,8 --time 0.5").stdout, r"root +nan")
        stderr = self.celrast("render card.toml --time 0.5 --pixel-art").stderr
        self.assertIn("a run without pixel art names a pixel", stderr)

    def test_a_shader_for_the_other_stage_is_told_where_it_belongs(self):
        self.material(main("result = texture(scene_color, vec2(0));", "uniform sampler2D scene_color;"))
        self.assertIn("list the shader under [[effects]]", self.result.stderr)
        self.effect(main("result = vec4(light_color, 1);", "uniform vec3 light_color;"))
        self.assertIn("celrast supplies it to a material", self.result.stderr)


if __name__ == "__main__":
    unittest.main()
