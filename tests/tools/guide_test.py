"""Compiles every program of tools/guide, and holds the quicker ones against Stan's stored results."""

import os
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from benchmark.programs import Gssc
from guide import measure

GSSC = Gssc(Path(os.environ["GSSM_PROGRAM"]), [])
QUICK = ("ordinal", "survival", "varying_slopes", "garch", "mixture", "change_point", "gp_counts")


class Programs(unittest.TestCase):
    def test_each_has_its_files(self):
        names = set(measure.load())
        self.assertEqual({file.stem for file in (measure.FOLDER / "programs").iterdir()}, names)
        self.assertEqual({file.stem for file in (measure.FOLDER / "reference").iterdir()}, names)

    def test_each_compiles_and_the_quick_ones_agree_with_stan(self):
        for name, program in measure.load().items():
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                if name not in QUICK:
                    GSSC.compile(program.inputs(Path(folder)), Path(folder))
                    continue
                ours, stan = measure.run_gssc(program, GSSC, Path(folder), [1]), measure.load_reference(program)
                self.assertEqual(measure.compare(name, ours, stan).fault, "")
                shifted = {column: replace(at, mean=at.mean + at.sd / 2) for column, at in stan.estimates.items()}
                self.assertIn("has mean", measure.compare(name, ours, replace(stan, estimates=shifted)).fault)


if __name__ == "__main__":
    unittest.main()
