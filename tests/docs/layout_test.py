"""Holds the source tree to what docs/architecture.md says of it."""
import re
import unittest

from program import SOURCE

FILES = {path.relative_to(SOURCE / "src"): path.read_text()
         for pattern in ["*.cpp", "*.h"] for path in (SOURCE / "src").rglob(pattern)}


class Layout(unittest.TestCase):
    def test_includes_run_one_way(self):
        page = (SOURCE / "docs/architecture.md").read_text()
        order = ["celrast", *re.findall(r"^\| `src/(\w+)`", page, re.MULTILINE)]
        self.assertEqual({path.parts[0] for path in FILES}, set(order[1:]))
        for path, text in FILES.items():
            for folder in re.findall(r'#include "(\w+)/', text):
                self.assertLessEqual(order.index(folder), order.index(path.parts[0]), f"{path} includes {folder}")

    def test_intrinsics_stay_in_simd(self):
        folders = {path.parts[0] for path, text in FILES.items() if re.search(r"\bhn::|\b_mm\d*_|<hwy/", text)}
        self.assertEqual(folders, {"simd"})


if __name__ == "__main__":
    unittest.main()
