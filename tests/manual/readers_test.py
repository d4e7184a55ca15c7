"""Runs the R and Python of docs/r-and-python.md, and checks the draws files for the readers that Debian lacks."""

import os
import re
import subprocess
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np

from pages import ROOT, blocks_of
from reader import PROGRAM, Reader

BLOCKS = blocks_of(ROOT / "docs/r-and-python.md")
NOT_IN_DEBIAN = re.compile("cmdstanr|arviz|cmdstanpy")
# The page's matrix is symmetric, so it would hide a transposition.
MORE_QUANTITIES = """
  array[2] matrix[3, 4] cells;
  for (i in 1:2) for (j in 1:3) for (k in 1:4) cells[i, j, k] = normal_rng(100 * i + 10 * j + k, 0.1);
  vector[3] odd = [not_a_number(), positive_infinity(), negative_infinity()]';
}
"""


def setUpModule():
    folder = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(folder.cleanup)
    os.chdir(folder.name)
    reader = Reader(Path(folder.name), thorough=True)
    for block in BLOCKS:
        reader.follow(replace(block, text=block.text.removesuffix("}\n") + MORE_QUANTITIES) if block.file else block)


def code_in(language):
    return "".join(block.text for block in BLOCKS
                   if block.language == language and not NOT_IN_DEBIAN.search(block.text))


class Readers(unittest.TestCase):
    def test_posterior_rstan_and_loo(self):
        checks = Path(__file__).with_name("readers.R").read_text()
        Path("page.R").write_text(code_in("r") + checks)
        result = subprocess.run(["Rscript", "--vanilla", "page.R"], capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        # rstan's warnings about a header that it cannot square with the rows.
        self.assertNotRegex(result.stderr, "does not match|not found")

    def test_pandas(self):
        page = {}
        exec(code_in("python"), page)
        draws, ours, variable = page["draws"], page["summary"], page["variable"]
        self.assertEqual(list(draws), [re.sub(r"[\[,]", ".", name).rstrip("]") for name in ours.index])
        finite = draws.loc[:, ~draws.columns.str.startswith("odd")]
        theirs = [finite.mean(), finite.std(), *(finite.quantile(share) for share in (0.05, 0.5, 0.95))]
        wanted = ours.loc[~ours.index.str.startswith("odd"), ["Mean", "StdDev", "5%", "50%", "95%"]]
        np.testing.assert_allclose(np.transpose(theirs), wanted, rtol=1e-9)
        cells = np.fromfunction(lambda i, j, k: 100 * i + 10 * j + k + 111, (2, 3, 4))
        np.testing.assert_array_equal(variable("cells", 2, 3, 4).mean(axis=(0, 1)).round(), cells)
        np.testing.assert_array_equal(page["Sigma"][2, :, 1, 0], page["chains"][2]["Sigma.2.1"])
        np.testing.assert_array_equal(variable("odd", 3)[0, 0], [np.nan, np.inf, -np.inf])


class WhatOtherReadersRequire(unittest.TestCase):
    """The page's last table, from cmdstanr's R/csv.R, ArviZ's io_cmdstan.py and cmdstanpy's stancsv.py."""

    LAYOUT = re.compile(r"(?P<comments>(?:# \w+ = [^\s=]+\n)+)(?P<names>lp__,.*)\n(?P<rows>(?:[-\d].*\n)+)# \n"
                        r"#  Elapsed Time: [\d.]+ seconds \(Warm-up\)\n"
                        r"# +[\d.]+ seconds \(Sampling\)\n# +[\d.]+ seconds \(Total\)\n# \n")
    SHARED = ("method", "model", "algorithm", "metric", "num_samples", "num_warmup", "save_warmup", "thin")

    def settings_of(self, file):
        parts = self.LAYOUT.fullmatch(file.read_text())
        self.assertTrue(parts, f"{file} is not laid out as the readers expect")
        settings = dict(re.findall(r"# (\w+) = (.*)", parts["comments"]))
        rows = np.array([row.split(",") for row in parts["rows"].split()], dtype=float)
        self.assertEqual(rows.shape, (int(settings["num_samples"]), parts["names"].count(",") + 1))
        return settings

    def require_readable(self, folder):
        chains = [self.settings_of(file) for file in sorted(Path(folder).glob("draws_*.csv"))]
        self.assertEqual([chain["id"] for chain in chains], ["1", "2", "3", "4"])
        self.assertEqual(len({tuple(chain[key] for key in self.SHARED) for chain in chains}), 1)
        self.assertEqual([chains[0][key] for key in ("method", "save_warmup", "thin")], ["sample", "0", "1"])
        self.assertNotEqual(chains[0]["algorithm"], "fixed_param")
        self.assertGreater(int(chains[0]["num_warmup"]), 0)

    def gssc(self, *arguments):
        Reader.require([PROGRAM, *arguments], ".", {0})

    def test_a_run(self):
        self.require_readable("normal")

    def test_a_resumed_run_with_awkward_names(self):
        Path("a = b.gssm").write_text(Path("normal.gssm").read_text())
        self.gssc("run", "a = b.gssm", "--data", "Y=covariance/data.csv", "--output", "resumed", "--draws", "20",
                  "--warmup", "50", "--thin", "3")
        self.gssc("resume", "resumed", "--draws", "110")
        self.require_readable("resumed")

    def test_generated_quantities(self):
        self.gssc("generate", "normal.gssm", "--data", "Y=covariance/data.csv", "--from", "normal", "--output", "again",
                  "--keep", "mu")
        self.require_readable("again")


if __name__ == "__main__":
    unittest.main()
