"""Which commands write report.html, and which leave it alone."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

GSSC = os.environ["GSSM_PROGRAM"]
RUN = ["run", "m.gssm", "--seed", "1", "--draws", "20", "--output", "out"]


class CommandsTest(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.scratch)
        (self.scratch / "m.gssm").write_text("parameters { real x; } model { x ~ normal(0, 1); }")
        self.page = self.scratch / "out/report.html"

    def call(self, *words, status=0):
        done = subprocess.run(words, cwd=self.scratch, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def data(self):
        return json.loads(re.search('id="data">(.*?)</script>', self.page.read_text(encoding="utf-8"))[1])

    def test_resume_renews_a_report_but_adds_none(self):
        self.call(GSSC, *RUN)
        self.call(GSSC, "resume", "out", "--draws", "30")
        self.assertFalse(self.page.exists())
        self.assertIn("out/report.html", self.call(GSSC, "report", "out"))
        self.assertEqual(self.data()["drawsPerChain"], 30)
        self.call(GSSC, "resume", "out", "--draws", "40")
        self.assertEqual(self.data()["drawsPerChain"], 40)

        self.call(*shlex.split(self.data()["parts"][0]["command"]))
        self.assertEqual(*((self.scratch / folder / "summary.csv").read_text() for folder in ("out", "output/m-1")))
        self.call(GSSC, *RUN, "--overwrite")
        self.assertFalse(self.page.exists())

    def test_a_page_of_the_users_is_never_replaced(self):
        self.page.parent.mkdir()
        self.page.write_text("mine")
        refusal = "out/report.html: error: gssc did not write this"
        self.assertIn(refusal, self.call(GSSC, *RUN, "--report", "--overwrite", status=1))
        self.assertEqual(os.listdir(self.page.parent), ["report.html"])
        self.call(GSSC, *RUN)
        self.assertIn(refusal, self.call(GSSC, "report", "out", status=1))
        self.call(GSSC, "resume", "out", "--draws", "30")
        self.assertEqual(self.page.read_text(), "mine")

    def test_the_parts_of_a_run_have_one_report(self):
        self.assertIn("'gssc report DIR'", self.call(GSSC, *RUN, "--chain-ids", "1-2", "--report", status=2))
        self.assertIn("there is no such folder", self.call(GSSC, "report", "out", status=1))
        self.call(GSSC, *RUN, "--chain-ids", "1-2")
        self.call(GSSC, "report", "out")
        self.call(GSSC, *RUN, "--chain-ids", "5")
        self.assertEqual(self.data()["chains"], ["1", "2", "5"])
        for part in ("chains_1-2/", "chains_5"):
            self.call(GSSC, "resume", f"out/{part}", "--draws", "30")
        self.assertEqual(self.data()["drawsPerChain"], 30)

    def test_a_built_program_writes_reports(self):
        self.call(GSSC, "build", "m.gssm", "-o", "m")
        self.call("./m", *RUN[2:], "--report")
        first = self.page.read_bytes()
        self.page.unlink()
        self.call("./m", "report", "out")
        self.assertEqual(self.page.read_bytes(), first)
        self.assertRegex(self.data()["verdict"]["steps"][0]["command"], r"^\./m resume out ")


if __name__ == "__main__":
    unittest.main()
