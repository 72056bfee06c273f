"""Runs the examples of README.md, CONTRIBUTING.md, docs/*.md and --help.

Each page has a folder of its own, in which its fenced blocks are tried in order:

    ```sh      If a line calls celrast, the block is run by `bash -e`. Lines that start with scripts/, sudo or git are
               left out. A block that does not call celrast is not run.
    ```toml    It must pass `celrast check`.
    ```json    The same, if it is marked as a file; other JSON is taken for output.
    ```cpp     It must compile, if it has an #include. Statements outside any function go into one, if the block is
               marked `<!-- statements -->`.

A comment on the line before a block changes that:

    <!-- file: NAME -->     saves the block under that name, for later ones to use
    <!-- status: N -->      the block must end with that exit status
    <!-- model -->          compiles it as a shading model
    <!-- not run: WHY -->   leaves it out

The folder starts with a copy of scenes/, with scene.toml from `celrast init`, and with `celrast` and `build/celrast`
as the program. A model or picture that a block names, and does not write with -o, is made if it is not there: any
NAME.obj or NAME.png, and any NAME.glb, with the node "Body", the material "Skin" and the CLIPS below. Other formats
are copies of the SAMPLES, and the folder `parts` holds one model.
"""
import json
import os
import re
import shlex
import shutil
import subprocess
import unittest
from pathlib import Path

from PIL import Image
from program import BUILD, MODEL, SOURCE, ProgramTest, animated_model, write

BLOCK = re.compile(r"(?:^<!-- *([a-z ]+?)(?:: *(.*?))? *-->\n+)?^```(\w*)\n((?s:.*?))^```$", re.MULTILINE)
CALLS_CELRAST = re.compile(r"(?:^|[\s/])celrast [a-z-]", re.MULTILINE)
NAMED_FILE = re.compile(r"(?<!-o )(?<![^\s\"'=,])(\w[\w/.-]*\.(?:obj|glb|vrma?|bvh|fbx|png))\b")
SAMPLES = {".vrm": "tests/characters/files/avatar.vrm", ".vrma": "tests/characters/files/wave.vrma",
           ".bvh": "tests/characters/files/step.bvh", ".fbx": "fuzz/seeds/rig.fbx"}
CLIPS = ["Walk", "Idle", "Walking_A", "Death_A"]
# These are about celrast's own code, or its history.
NO_OPENING_EXAMPLE = {"CONTRIBUTING.md", "architecture.md", "performance.md", "upgrading.md"}


def make_named_files(text):
    for path in map(Path, NAMED_FILE.findall(text)):
        if not path.exists() and path.suffix in SAMPLES:
            write(path, (SOURCE / SAMPLES[path.suffix]).read_bytes())
        elif not path.exists():
            write(path, MODEL if path.suffix == ".obj" else animated_model(CLIPS))
            if path.suffix == ".png":
                Image.new("RGB", (8, 4), "white").save(path)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text()))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


class Examples(ProgramTest):
    def start_page(self):
        self.setUp()
        shutil.copytree(SOURCE / "scenes", "scenes")
        write("parts/bracket.obj", MODEL)
        os.mkdir("build")
        os.symlink(BUILD / "celrast", "build/celrast")
        self.celrast("init")

    def run_command(self, command, status=0, **options):
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": os.getcwd()}
        result = subprocess.run(command, capture_output=True, text=True, errors="replace", env=environment, **options)
        self.assertEqual(result.returncode, status, result.stdout[-2000:] + result.stderr[-4000:])

    def try_block(self, mark, value, language, text):
        """Returns whether there was anything to try."""
        status = int(value) if mark == "status" else 0
        if mark == "file":
            write(value, text)
        if language == "sh" and mark != "file" and CALLS_CELRAST.search(re.sub(r"#.*", "", text)):
            make_named_files(text)
            self.run_command(["bash", "-ec", re.sub(r"(?m)^(scripts/|sudo |git ).*", "", text)], status)
        elif language == "toml" or (language == "json" and mark == "file"):
            make_named_files(text)
            self.run_command(["celrast", "check", value if mark == "file" else write("block.toml", text)], status)
        elif mark == "model":
            commands = json.loads((BUILD / "compile_commands.json").read_text())
            like = next(entry["command"] for entry in commands if entry["file"].endswith("src.shading.models.cpp"))
            self.run_command([*shlex.split(like.partition(" -o ")[0]), "-fsyntax-only", "-x", "c++", "-"], input=text)
        elif language == "cpp" and "#include" in text:
            if mark == "statements":
                text = re.sub(r"(?s)(.*#include[^\n]*\n)(.*)", r"\1void example() {\n\2}\n", text)
            compiler = [os.environ.get("CXX", "c++"), "-std=c++20", "-fsyntax-only", "-I", SOURCE / "include"]
            self.run_command([*compiler, "-x", "c++", "-"], input=text)
        else:
            return False
        return True

    def test_pages(self):
        for page in sorted([*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md")]):
            self.start_page()
            text = page.read_text()
            tried = []
            for block in BLOCK.finditer(text):
                line = 1 + text.count("\n", 0, block.start())
                with self.subTest(f"{page.relative_to(SOURCE)}:{line}"):
                    if block[1] != "not run" and self.try_block(*block.groups()):
                        tried.append(line)
            with self.subTest(f"{page.name} opens with an example"):
                self.assertTrue(page.name in NO_OPENING_EXAMPLE or min(tried, default=99) <= 20)

    def test_links_lead_to_files_and_headings(self):
        for page in [*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md")]:
            for name, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", BLOCK.sub("", page.read_text())):
                with self.subTest(page.name, link=name, anchor=anchor):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_help(self):
        for command in re.findall(r"^  ([a-z]+) .*  [a-z]", self.celrast("--help").stdout, re.MULTILINE):
            self.start_page()
            # Small scenes stand in for the shipped ones, which the pages draw.
            shutil.rmtree("scenes")
            write("scenes/a.toml", Path("scene.toml").read_text())
            with self.subTest(command):
                examples = self.celrast(command + " --help").stdout.partition("Examples:\n")[2]
                self.assertTrue(self.try_block(None, None, "sh", examples))


if __name__ == "__main__":
    unittest.main()
