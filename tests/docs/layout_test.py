"""Holds the source tree to what docs/architecture.md says of it."""
import graphlib
import re
import unittest
from pathlib import Path

from program import SOURCE

FILES = {path.relative_to(SOURCE / "src"): path.read_text()
         for pattern in ["*.cpp", "*.h"] for path in (SOURCE / "src").rglob(pattern)}
INCLUDES = {path: [Path(name) for name in re.findall(r'#include "(.+\.h)"', text) if not name.startswith("celrast/")]
            for path, text in FILES.items()}


def stage_of(path):
    """The folder of a file. A kernel folder belongs to the stage that holds it."""
    return str(path.parent).removesuffix("/kernel")


class Layout(unittest.TestCase):
    def test_includes_run_one_way_between_folders(self):
        page = (SOURCE / "docs/architecture.md").read_text()
        order = re.findall(r"^\| `src/([\w/]+)`", page, re.MULTILINE)
        self.assertEqual({stage_of(path) for path in FILES}, set(order))
        for path, headers in INCLUDES.items():
            for header in headers:
                self.assertLessEqual(order.index(stage_of(header)), order.index(stage_of(path)),
                                     f"{path} includes {header}")

    def test_no_modules_include_each_other(self):
        uses = {}
        for path, headers in INCLUDES.items():
            module = str(path.with_suffix(""))
            uses.setdefault(module, set()).update({str(header.with_suffix("")) for header in headers} - {module})
        try:
            graphlib.TopologicalSorter(uses).prepare()
        except graphlib.CycleError as error:
            self.fail(" <- ".join(error.args[1]))

    def test_intrinsics_stay_in_simd(self):
        folders = {path.parts[0] for path, text in FILES.items() if re.search(r"\bhn::|\b_mm\d*_|<hwy/", text)}
        self.assertEqual(folders, {"simd"})

    def test_eigen_stays_out_of_kernels(self):
        def reaches_eigen(path):
            return "<Eigen/" in FILES[path] or any(reaches_eigen(header) for header in INCLUDES[path])

        kernels = [path for path in FILES if {"kernel", "models", "simd"} & set(path.parts)]
        self.assertTrue(kernels)
        self.assertEqual([path for path in kernels if reaches_eigen(path)], [])


if __name__ == "__main__":
    unittest.main()
