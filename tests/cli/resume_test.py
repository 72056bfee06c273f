"""Long runs: shards, --resume, signals and the progress bar."""
import os
import pty
import re
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from PIL import Image
from program import MODEL, PROGRAM, ProgramTest, changed, files, picture, scene, write


class Resume(ProgramTest):
    def redrawn(self, options="", folder="in"):
        before = files("out")
        self.celrast(f"render {folder} -o out --resume {options}")
        return changed(before, files("out"))

    def test_only_what_is_out_of_date_is_drawn(self):
        write("base.toml", scene())
        write("in/extends.toml", 'extends = "../base.toml"')
        write("in/mesh.toml", 'image = { width = 8, height = 8 }\nobjects = [{ mesh = "m.obj" }]')
        write("in/m.obj", "mtllib m.mtl\nusemtl paint\n" + MODEL)
        write("in/texture.toml", scene(material=', texture = "t.png"'))
        Image.new("RGB", (2, 2), "red").save("in/t.png")
        everything = ["extends.png", "mesh.png", "texture.png"]
        self.celrast("render in -o out")
        self.assertEqual(self.redrawn("--threads 1"), [])

        write("base.toml", scene("#123456"))
        self.assertEqual(self.redrawn(), ["extends.png"])
        write("in/m.mtl", "newmtl paint\nKd 1 0 0\n")
        self.assertEqual(self.redrawn(), ["mesh.png"])
        Image.new("RGB", (2, 2), "blue").save("in/t.png")
        self.assertEqual(self.redrawn(), ["texture.png"])
        write("out/mesh.png", Path("out/mesh.png").read_bytes()[:-20])
        os.remove("out/extends.png")
        self.assertEqual(self.redrawn(), ["extends.png", "mesh.png"])

        shutil.copytree("in", "moved", copy_function=shutil.copyfile)
        self.assertEqual(self.redrawn(folder="moved"), [])
        self.assertEqual(self.redrawn("--samples 1"), everything)
        self.assertEqual(self.redrawn("--samples 1 --shading normals"), everything)
        self.assertEqual(self.redrawn("--samples 1 --shading normals --pass id"),
                         [name.replace(".png", ".id.png") for name in everything])

    def test_files_of_one_name_are_told_apart(self):
        write("in/a.toml", scene(material=', texture = "x/t.png", emission_map = "y/t.png"'))
        for colors in [("red", "navy"), ("navy", "red")]:
            for folder, color in zip(["in/x", "in/y"], colors):
                os.makedirs(folder, exist_ok=True)
                Image.new("RGB", (2, 2), color).save(folder + "/t.png")
            self.assertEqual(self.redrawn(), ["a.png"])

    def test_a_renamed_sheet_gets_a_new_atlas(self):
        write("a.toml", scene())
        self.celrast("render a.toml --turntable 2 --sheet")
        for kind in ["png", "json"]:
            os.rename(f"a.{kind}", f"b.{kind}")
        self.assertEqual(self.celrast("render a.toml --turntable 2 --sheet -o b.png --resume").stdout, "b.png\n")

    def test_series(self):
        write("in/a.toml", scene())
        self.assertEqual(len(self.redrawn("--turntable 2")), 2)
        self.assertEqual(len(self.redrawn("--turntable 3")), 3)
        self.assertEqual(self.redrawn("--turntable 2 --sheet"), ["a.json", "a.png"])
        self.assertEqual(self.redrawn("--turntable 2 --sheet"), [])
        self.assertEqual(self.redrawn("--turntable 3 --sheet"), ["a.json", "a.png"])
        os.remove("out/a.json")
        self.assertEqual(self.redrawn("--turntable 3 --sheet"), ["a.json", "a.png"])


class Shards(ProgramTest):
    def test_shards_are_even_and_together_the_whole(self):
        write("a.toml", scene())
        write("b.toml", scene())
        whole = self.celrast("render a.toml b.toml --turntable 5").stdout.split()
        shares = [self.celrast(f"render {inputs} --turntable 5 --shard {i}/3").stdout.split()
                  for i, inputs in enumerate(["a.toml b.toml", "b.toml a.toml", "a.toml b.toml"])]
        self.assertEqual([len(share) for share in shares], [4, 3, 3])
        self.assertEqual(sorted(sum(shares, [])), whole)
        self.assertEqual(self.celrast("render a.toml --shard 1/2").stdout, "")

    def test_gnu_parallel_resumes_a_killed_shard(self):
        write("m.obj", MODEL)
        options = "render m.obj --turntable 1200 --size 24 --threads 1"
        self.celrast(options + " -o whole")
        # Shard 1 prints more than a pipe holds, so it is still running when its first lines have been read.
        write("shard", f"""#!/bin/bash
command=("{PROGRAM}" {options} -o out --resume --json --shard "$1/3")
if [[ $1 != 1 || -e killed ]]; then
  exec "${{command[@]}}"
fi
mkfifo killed
"${{command[@]}}" >killed &
exec <killed
for _ in 1 2 3; do read -r; done
kill -KILL $!
wait $!
""").chmod(0o755)
        command = "parallel --will-cite --jobs 3 --joblog log --resume-failed ./shard ::: 0 1 2".split()
        environment = {**os.environ, "HOME": os.getcwd()}

        self.assertEqual(subprocess.run(command, capture_output=True, env=environment).returncode, 1)
        before = {name: stamp for name, stamp in files("out").items() if name.endswith(".png")}
        self.assertTrue(803 <= len(before) < 1200, len(before))
        second = subprocess.run(command, capture_output=True, text=True, env=environment, check=True)
        self.assertEqual(second.stdout.count('"skipped"'), len(before) - 800)
        self.assertEqual(second.stdout.count('"written"'), 1200 - len(before))
        self.assertLessEqual(before.items(), files("out").items())
        for name in files("whole"):
            resumed, whole = picture(Path("out", name)), picture(Path("whole", name))
            self.assert_same_picture(resumed, whole)
            self.assertEqual(resumed.info, whole.info)


class Signals(ProgramTest):
    def test_a_signal_leaves_only_whole_pictures(self):
        write("m.obj", MODEL)
        for number in [signal.SIGINT, signal.SIGTERM, signal.SIGHUP] * 3:
            # After the first round the pictures exist, and replacing one takes a temporary file.
            with subprocess.Popen([PROGRAM, *"render m.obj --turntable 9000 --size 8 --threads 4 -o out".split()],
                                  stdout=subprocess.PIPE,
                                  preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as run:
                for _ in range(20):
                    run.stdout.readline()
                run.send_signal(number)
                self.assertEqual(run.wait(), -number)
            for name in files("out"):
                self.assertRegex(name, r"^m_view\d+\.png$")
                self.assertEqual(picture("out/" + name).size, (8, 8))


class Terminal(ProgramTest):
    def on_terminal(self, arguments, **variables):
        reader, terminal = pty.openpty()
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
        output = b""
        with subprocess.Popen([PROGRAM, *arguments.split()], stdout=terminal, stderr=terminal, env=environment):
            os.close(terminal)
            try:
                while chunk := os.read(reader, 4096):
                    output += chunk
            except OSError:  # How a terminal says that its other end has closed.
                pass
        os.close(reader)
        return output.decode()

    def test_progress_and_colour_appear_only_there(self):
        write("a.toml", scene())
        write("b.toml", "wrong = 1")
        color = re.compile("\x1b\\[[0-9;]*m")
        shown = self.on_terminal("render . --turntable 2")
        self.assertRegex(shown, r"\[#+ +\] 1/4 .* \d+:\d\d left")
        self.assertRegex(shown, color)
        self.assertNotRegex(self.on_terminal("render . --turntable 2", NO_COLOR="1"), color)
        self.assertNotIn("left", self.on_terminal("render . --turntable 2 --quiet"))
        piped = self.celrast("render . --turntable 2", 2)
        self.assertNotIn("\x1b", piped.stdout + piped.stderr)
        self.assertIn("is a terminal", self.on_terminal("render a.toml -o -"))


if __name__ == "__main__":
    unittest.main()
