"""The most memory that some scenes may take."""
import math
import os
import resource
import subprocess
import unittest

from program import PROGRAM, SANITIZED, ProgramTest, changed, files, write


@unittest.skipIf(SANITIZED, "the sanitizers add their own")
class Memory(ProgramTest):
    def megabytes_for_lights(self, count):
        lights = "".join(f"[[lights]]\ntype = 'point'\nrange = 20\nintensity = {2 / count}\n"
                         f"position = [{3 * math.cos(2.4 * i)}, {2.5 + i % 5 * 0.4}, {3 * math.sin(2.4 * i)}]\n"
                         for i in range(count))
        write("lights.toml", "[camera]\nposition = [2, 2.6, 4]\ntarget = [0, 1, 0]\n"
              "[[objects]]\nshape = 'knot'\nposition = [0, 1.2, 0]\n[[objects]]\nshape = 'plane'\nscale = 4\n" + lights)
        run = subprocess.Popen([PROGRAM, "render", "lights.toml", "--size", "1920x1080", "--threads", "2", "--quiet"])
        _, status, usage = os.wait4(run.pid, 0)
        run.returncode = status
        self.assertEqual(status, 0)
        return usage.ru_maxrss * 1024 / 1e6

    def test_shadows_keep_to_a_budget(self):
        self.assertLess(self.megabytes_for_lights(32), 400)
        self.assertLess(self.megabytes_for_lights(256), 2000)

    def test_threads_that_do_not_fit_are_an_error(self):
        """Their stacks alone would take 4 GB. A thread that has started may run out of memory first."""
        write("knot.toml", "[[objects]]\nshape = 'knot'\n")
        before = files()
        errors = (self.celrast("render knot.toml --size 1920x1080 --turntable 64 --sheet --threads 1024", 2,
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))).stderr
                  for _ in range(20))
        self.assertIn("allows no more threads", next((error for error in errors if "out of memory" not in error), ""))
        self.assertEqual(changed(before, files()), [])


if __name__ == "__main__":
    unittest.main()
