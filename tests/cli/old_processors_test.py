"""Runs the whole program on emulated processors, where any instruction that they lack ends it."""
import platform
import shutil
import subprocess
import unittest
from pathlib import Path

from program import BUILD, MODEL, PROGRAM, SANITIZED, SOURCE, ProgramTest, picture, write

CACHE = (BUILD / "CMakeCache.txt").read_text()


@unittest.skipIf(platform.machine() != "x86_64", "these processors are x86-64")
@unittest.skipIf(SANITIZED, "the sanitizers cannot run under QEMU")
@unittest.skipIf("CELRAST_ISAS:STRING=sse4" not in CACHE, "this build leaves SSE4 out")
class OldProcessors(ProgramTest):
    def test_same_pictures(self):
        self.assertTrue(shutil.which("qemu-x86_64"), "qemu-x86_64 is missing; run scripts/install-packages test")
        write("model.obj", MODEL)
        inputs = f"{SOURCE}/tests/golden/everything.toml {SOURCE}/scenes/showcase.toml model.obj --size 96x64"
        self.celrast(f"render {inputs} -o native/")
        # Nehalem has SSE4.2 and no carry-less multiply, like the x86-64-v2 of virtual machines. Haswell has AVX2.
        for processor in ["Nehalem", "Haswell"]:
            with self.subTest(processor):
                for arguments in [f"render {inputs} -o {processor}/ --resume",
                                  "test model.obj --size 96x64 --golden native",
                                  f"render model.obj --size 32 --compression small -o {processor}/small.png",
                                  f"render model.obj --size 32 --turntable 2 -o {processor}/moving.apng"]:
                    result = subprocess.run(["qemu-x86_64", "-cpu", processor, PROGRAM, *arguments.split()],
                                            capture_output=True, text=True)
                    self.assertEqual(result.returncode, 0, f"{arguments}\n{result.stderr}")
                for expected in Path("native").glob("*.png"):
                    self.assert_same_picture(picture(Path(processor, expected.name)), picture(expected))


if __name__ == "__main__":
    unittest.main()
