"""The smaller commands, and what describes them all: --help, the man page, completion and docs/cli.md."""
import json
import re
import subprocess
import tomllib
import unittest
from pathlib import Path

import jsonschema
from program import BUILD, MODEL, SOURCE, ProgramTest, animated_model, files, picture, scene, write

COMMANDS = ["render", "test", "diff", "check", "probe", "info", "init", "schema", "bench"]


class Commands(ProgramTest):
    def test_check_reports_every_problem_and_draws_nothing(self):
        write("in/a.toml", scene())
        write("in/b.toml", '[camera]\nfvo = 1\n[image]\nwidth = -1\n[[objects]]\nmesh = "gone.obj"\n')
        write("in/c.json", "{")
        result = self.celrast("check in", 2)
        self.assertEqual(result.stdout, "ok in/a.toml\n")
        for place in ["b.toml:2:", "b.toml:4:", "gone.obj", "c.json:1:"]:
            self.assertIn(place, result.stderr)
        self.assertEqual([record["status"] for record in self.records("check in", 2)], ["passed", "error", "error"])
        self.assertEqual(len(files()), 3)

    def test_info(self):
        write("hero.glb", animated_model())
        model, = self.records("info hero.glb")
        self.assertEqual([model[key] for key in ["triangles", "size", "center", "animations"]],
                         [1, [1, 1, 0], [0.5, 0.5, 0], [{"name": "Walk", "seconds": 2}]])
        self.assertRegex(self.celrast("info hero.glb").stdout, r"(?s)Body \(1 triangle\).*Skin.*0: Walk \(2 s\)")
        write("a.toml", scene())
        self.assertIn("triangles: 12\n", self.celrast("info a.toml").stdout)
        machine, = self.records("info")
        self.assertEqual(self.celrast("--version").stdout, f"celrast {machine['version']}\n")
        self.assertIn(machine["isa"], machine["instruction_sets"])
        self.assert_refused("info gone.obj", "gone.obj")

    def test_init_draws_what_the_model_does(self):
        write("models/m.obj", MODEL)
        self.celrast("render models/m.obj --size 64 -o bare.png")
        for options, name in [("", "m.toml"), ("-o new/folder/s.toml", "new/folder/s.toml")]:
            self.assertEqual(self.celrast("init models/m.obj " + options).stdout, name + "\n")
            self.celrast(f"render {name} --size 64 -o scene.png")
            self.assert_same_picture(picture("scene.png"), picture("bare.png"))
        self.assert_refused("init models/m.obj", "exists")
        self.assert_refused("init gone.obj", "gone.obj")
        self.assert_refused("init new.toml", "-o new.toml")
        self.celrast("init")
        self.assertEqual(self.celrast("init -o -").stdout, Path("scene.toml").read_text())
        self.celrast("check scene.toml")

    def test_every_shipped_scene_validates_against_the_schema(self):
        schema = json.loads(self.celrast("schema").stdout)
        kind = jsonschema.validators.validator_for(schema, default=None)
        kind.check_schema(schema)
        shipped = [*SOURCE.glob("scenes/**/*.toml"), *SOURCE.glob("examples/*/*.toml")]
        self.assertIn(SOURCE / "scenes/showcase.toml", shipped)
        for path in shipped:
            with self.subTest(path):
                kind(schema).validate(tomllib.loads(path.read_text()))
        self.assertFalse(kind(schema).is_valid({"camera": {"fvo": 1}}))
        self.assertFalse(kind(schema).is_valid({"image": {"samples": 3}}))

    def test_bench(self):
        write("a.toml", scene())
        result, = self.records("bench a.toml --frames 3 --size 50x40 --samples 1 --threads 3")
        self.assertEqual([result[key] for key in ["frames", "width", "samples", "threads", "triangles"]],
                         [3, 50, 1, 3, 12])
        self.assertTrue(0 < result["fastest_ms"] <= result["median_ms"] <= result["slowest_ms"])
        self.assertEqual(list(result["stages_ms"]), ["geometry", "shadows", "raster", "shading", "resolve"])
        self.assertRegex(self.celrast("bench a.toml --frames 2").stdout, r"median +\d+\.\d+ ms")
        self.assertEqual(len(files()), 1)


class Descriptions(ProgramTest):
    def options(self, command):
        return re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.celrast(command + " --help").stdout, re.MULTILINE)

    def output(self, *command):
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return result.stdout

    def test_the_manual_has_every_command_and_option_and_no_other(self):
        page = (SOURCE / "docs/cli.md").read_text()
        self.assertEqual(re.findall(r"^  ([a-z]+) .*  [a-z]", self.celrast("--help").stdout, re.MULTILINE), COMMANDS)
        self.assertEqual(re.findall(r"^\| `([a-z]+)[^`]*` \|", page, re.MULTILINE)[:len(COMMANDS)], COMMANDS)
        real = {option for command in COMMANDS for option in self.options(command)}
        self.assertEqual(set(re.findall(r"--[a-z][\w-]+", page)), real | {"--version"})

    def test_the_man_page(self):
        write("celrast.1", self.output("gzip", "-dc", BUILD / "packaging/celrast.1.gz"))
        page = self.output("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n", "celrast.1")
        sections = dict(re.findall(r"(?ms)^   celrast (\w+)(.*?)(?=^ {0,3}\S)", page))
        self.assertEqual({command: re.findall(r"(?m)^ {7}(?:-\w, )?(--[\w-]+)", text)
                          for command, text in sections.items()},
                         {command: self.options(command) for command in COMMANDS})
        self.assertIn("'#204060'", page)

    def test_bash_completion(self):
        def offered(line):
            script = """source "$0"; compopt() { :; }; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _celrast celrast "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
            return self.output("bash", "-c", script, BUILD / "packaging/celrast.bash", *line.split(" ")).split()

        self.assertEqual(offered("celrast in"), ["info", "init"])
        self.assertEqual(offered("celrast render --shading r"), ["ramp", "rim"])
        self.assertEqual(offered("celrast render --frame b"), ["bust", "body"])
        self.assertEqual(offered("celrast render "), [])
        for command in COMMANDS:
            self.assertEqual(offered(f"celrast {command} --"), self.options(command))

    def test_zsh_completion(self):
        """Completion needs a line editor, so a shell on a pseudo-terminal is sent a Tab, and runs what that gives."""
        write(".zshrc", f"""fpath=("{BUILD}/packaging" $fpath); autoload compinit; compinit -u -D
            celrast() {{ print -r -- "$@" >>typed }}""")
        write("golden/a.png", "")
        script = """zmodload zsh/zpty; export ZDOTDIR=$PWD TERM=xterm; zpty shell zsh -d -i
            for line; do zpty -w shell "$line"; done; while zpty -r shell line; do :; done"""
        self.output("zsh", "-f", "-c", script, "zsh", "celrast rend\t--shadi\tpb\t",
                    "celrast test --gold\tgo\t", "exit")
        self.assertEqual(Path("typed").read_text(), "render --shading=pbr_toon\ntest --golden=golden\n")
        cases = re.findall(r"(?ms)^  (\w+)\)$(.*?);;", (BUILD / "packaging/_celrast").read_text())
        self.assertEqual({command: re.findall(r'"\*(--[\w-]+)', text) for command, text in cases},
                         {command: self.options(command) for command in COMMANDS})

    def test_the_installed_schema_knows_the_keys_of_the_manual(self):
        text = (BUILD / "packaging/celrast.schema.json").read_text()
        self.assertEqual(json.loads(text), json.loads(self.celrast("schema").stdout))
        validator = jsonschema.validators.validator_for(json.loads(text))(json.loads(text))
        examples = [block for page in SOURCE.glob("docs/*.md")
                    for block in re.findall(r"(?ms)^```toml\n(.*?)^```", page.read_text())]
        self.assertGreater(len(examples), 8)
        for block in examples:
            with self.subTest(block):
                validator.validate(tomllib.loads(block))

    def test_the_help_of_render_stays_short(self):
        lines = self.celrast("render --help").stdout.splitlines()
        self.assertLessEqual(len(lines), 70)
        self.assertLessEqual(max(map(len, lines)), 80)


if __name__ == "__main__":
    unittest.main()
