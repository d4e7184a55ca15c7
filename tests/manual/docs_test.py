"""Runs the commands and models of the README and docs/. pages.py says how blocks are marked."""

import re
import tempfile
import unittest
from pathlib import Path

from pages import ROOT, Block, anchors_of, blocks_of, pages, prose_of
from printed import require_shown
from reader import Reader, arguments_of_gssc, commands_in

# Every command on these pages runs, whichever program it calls.
WALKS = ("tutorial.md",)


class Pages(unittest.TestCase):
    def test_commands_and_models_work(self):
        for page in pages():
            with tempfile.TemporaryDirectory() as folder:
                reader = Reader(Path(folder), thorough=page.name in WALKS)
                for block in blocks_of(page):
                    with self.subTest(block.place):
                        reader.follow(block)

    def test_no_block_is_overlooked(self):
        for page in pages():
            with self.subTest(page.name):
                self.assertNotIn("```", prose_of(page))
                for block in blocks_of(page):
                    self.assertNotIn(block.language, ("bash", "shell", "console", "gssm"), "write sh or stan")

    def test_links_lead_somewhere(self):
        for page in [*pages(), *(ROOT / "models").glob("**/README.md")]:
            prose = re.sub(r"`[^`]*`", "", prose_of(page))
            for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(f"{page.relative_to(ROOT)}: {file}#{anchor}"):
                    target = page.parent / file if file else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))

    def test_cited_sources_exist(self):
        for page in pages():
            for path in re.findall(r"`((?:compiler|lib|models|runtime|tests|tools)/[\w./-]+)`", prose_of(page)):
                with self.subTest(f"{page.name}: {path}"):
                    self.assertTrue((ROOT / path).exists() or (ROOT / f"{path}.hpp").exists())


class TheReader(unittest.TestCase):
    def test_finds_gssc_in_a_script(self):
        script = "A=1 build/bin/gssc run 'a b' \\\n --seed $((X + 1)) >log && mpirun -n 2 gssc resume d  # no\nman gssc"
        self.assertEqual([arguments_of_gssc(command) for command in commands_in(script)],
                         [["run", "a b", "--seed", "$"], ["resume", "d"], None])

    def test_refuses_a_wrong_page(self):
        for language, text in (("stan", "model { x ~ normal(0, 1); }"),
                               ("sh", "gssc run absent.gssm --drawings 5"),
                               ("sh", "gssc check models/pca/absent.gssm"),
                               ("sh", "gssc check models/pca/pca.gssm --data models/spd/data.json")):
            with self.subTest(text), tempfile.TemporaryDirectory() as folder, self.assertRaises(AssertionError):
                Reader(Path(folder), thorough=False).follow(Block("", language, text, "", ""))

    def test_allows_monte_carlo_error_and_no_more(self):
        shown = "N = 50 in 0.1 s\nkappa 4.30 0.011 0.61 3.34 4.28 5.34 2773 2964 1.00\n 0.200 -0.980"
        printed = "N = 50 in 2.5 s\nkappa 4.28 0.0099 0.61 3.31 4.26 5.32 3805 3588 1.00\n 0.198 -0.980"
        require_shown(shown, printed)
        for right, wrong in (("50", "51"), ("kappa", "mu"), ("4.28", "4.45"), ("0.61", "0.80"), ("5.32", "5.70"),
                             ("3805", "380"), ("1.00", "1.10"), ("0.198", "0.298")):
            with self.subTest(wrong), self.assertRaises(AssertionError):
                require_shown(shown, printed.replace(right, wrong))


if __name__ == "__main__":
    unittest.main()
