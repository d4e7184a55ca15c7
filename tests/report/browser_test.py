"""Opens reports in Chromium, and uses them as a reader would."""

import csv
import decimal
import json
import random
import re
import shutil
import struct
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from selenium.webdriver import ActionChains, Keys

from browser import Browser, gssc

MODEL = Path(__file__).with_name("every_picture.gssm")
HOSTILE = ["</script><script>window.injected=1</script>", "<!--<script>", "<img src=x.png onerror=window.injected=1>",
           "'+warn(1)+'\\", "{signal:warn(1)}", "toString", "__proto__", "constructor[1]", "constructor[2]", "&lt;é"]
ROWS = "#summary tbody tr"


def write_draws(folder, names, draws, value):
    """Two chains, as another sampler might leave them: with no run.json."""
    folder.mkdir()
    for chain in (1, 2):
        rows = [names] + [[f"{value(chain, j):.4g}" for j in range(len(names))] for _ in range(draws)]
        (folder / f"draws_{chain}.csv").write_text("".join(",".join(row) + "\n" for row in rows), encoding="utf-8")
    gssc("report", folder, cwd=folder)


class ReportTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.scratch)
        cls.folder = cls.scratch / "out"
        shutil.copy(MODEL, cls.scratch / "<b>model.gssm")
        (cls.scratch / "groups.csv").write_text("\n".join(["group", *HOSTILE[:3]]))
        gssc("run", "<b>model.gssm", "--data", "groups.csv", "--seed", 1, "--chains", 2, "--draws", 600,
             "--output", "out", "--report", cwd=cls.scratch)
        cls.browser = Browser(cls.scratch)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        random.seed(1)

    def tearDown(self):
        self.assertEqual("\n".join(self.browser.console()), "")
        self.assertIsNone(self.browser.execute_script("return window.injected"))
        self.assertEqual([url for url in self.browser.requests()
                          if not url.startswith(("data:", "blob:")) and not url.endswith("/report.html")], [])

    def names(self):
        return self.browser.each(f"{ROWS} button")

    def search(self, text):
        self.browser.one("input[type=search]").send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.BACKSPACE, text)

    def sort_by(self, heading):
        self.browser.find_element("xpath", f"//th/button[.='{heading}']").click()

    def choose(self, row):
        self.browser.one(f"{ROWS}:nth-child({row + 1})").click()
        self.browser.settle()

    def figures(self, within):
        """The names of those in which something is drawn."""
        return self.browser.each(f"{within} figure:has(canvas, .role-mark path)", "e.dataset.name")

    def test_the_page_has_every_part(self):
        browser = self.browser
        browser.open(self.folder)
        self.assertIn("can be trusted", browser.one("main > :first-child h2").text)
        for summary in browser.find_elements("css selector", "details:not([open]) summary"):
            summary.click()
        browser.until(lambda: len(browser.each("#model td")) == 6 and "S eigenvalues" in self.figures("#manifolds"))
        browser.settle()
        self.assertEqual(self.figures("main"), [
            "u[1] trace", "u[1] ranks", "u[1] density", "u sphere", "u close-up 1", "u intervals",
            "w circle", "w intervals", "w angles", "X intervals", "X angles", "X mean projector",
            "P angles", "P mean projector", "S mean", "S mean correlation", "S eigenvalues",
            "effect intervals", "blocks"])
        self.assertEqual(browser.one("h1").text, "<b>model")
        self.assertEqual(browser.each("#model pre"), [MODEL.read_text(encoding="utf-8")])
        self.assertCountEqual(browser.each("#model td:first-child"), HOSTILE[:3])
        self.assertRegex(browser.one("#command pre").text,
                         "gssc run '<b>model.gssm' --data groups.csv --chains 2 --report --draws 600 --seed 1$")

    def test_the_table_is_summary_csv_and_sorts_and_searches(self):
        browser = self.browser
        browser.open(self.folder)
        with open(self.folder / "summary.csv", newline="") as file:
            exact = {row["name"]: row for row in csv.DictReader(file) if not row["name"].startswith("P[")}
        shown = {}
        following = browser.find_element("xpath", "//button[.='Next']")
        while True:
            shown |= {row[0]: row[1:-1] for row in browser.each(ROWS, "[...e.cells].map((cell) => cell.textContent)")}
            if not following.is_enabled():
                break
            following.click()
        self.assertEqual([name for name in shown if not name.startswith("tcrossprod(P)")], list(exact))
        columns = ["Mean", "MCSE", "StdDev", "5%", "50%", "95%", "ESS_bulk", "ESS_tail", "R_hat"]
        for name, row in exact.items():
            for column, text in zip(columns, shown[name], strict=True):
                if text == "-":
                    self.assertEqual(row[column], "nan", (name, column))
                else:
                    last_digit = 10.0 ** decimal.Decimal(text).as_tuple().exponent
                    self.assertAlmostEqual(float(text), float(row[column]), delta=0.51 * last_digit, msg=(name, column))

        means = sorted(float(cells[0]) for cells in shown.values())
        for expected in (means, means[::-1]):
            self.sort_by("Mean")
            self.assertEqual([float(shown[name][0]) for name in self.names()], expected[:12])
        self.search("EFF")
        self.assertEqual(self.names(),
                         sorted(["effect[1]", "effect[2]", "effect[3]"], key=lambda name: -float(shown[name][0])))
        self.search("coin")
        self.choose(0)
        self.assertIn("Probability", browser.each("#quantity svg text"))
        self.search("nothing")
        self.assertEqual(self.names(), [])

    def test_the_sphere_turns_and_figures_are_saved(self):
        browser = self.browser
        browser.open(self.folder)
        globe = browser.one(".turnable")
        browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", globe)

        def draws_at():
            """Where the second chain's orange is, on average."""
            return browser.execute_script("""
                const canvas = document.querySelector('.turnable canvas');
                const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
                copy.drawImage(canvas, 0, 0);
                const {data} = copy.getImageData(0, 0, canvas.width, canvas.height);
                let [x, y, count] = [0, 0, 0];
                for (let i = 0; i < data.length / 4; ++i) {
                  if (data[4 * i] - data[4 * i + 2] < 60) continue;
                  [x, y, count] = [x + i % canvas.width, y + i / canvas.width, count + 1];
                }
                return [x / count, y / count];""")

        x, y = draws_at()
        ActionChains(browser, duration=0).drag_and_drop_by_offset(globe, 60, 0).perform()
        browser.until(lambda: draws_at()[0] > x + 30)
        globe.send_keys(Keys.ARROW_UP * 3)
        browser.until(lambda: draws_at()[1] < y - 30)

        for button in browser.find_elements("css selector", "[data-name='u sphere'] button"):
            button.click()
        svg, png = (self.scratch / f"b-model-u-sphere.{kind}" for kind in ("svg", "png"))
        browser.until(lambda: all(file.exists() and file.stat().st_size > 0 for file in (svg, png)))
        picture = ElementTree.parse(svg).getroot()
        self.assertGreater(len(picture.findall(".//{*}path")), 1000)
        self.assertEqual(struct.unpack(">I", png.read_bytes()[16:20])[0], 4 * int(picture.get("width")))

    def test_names_stay_text_and_odd_draws_are_plotted(self):
        odd = [lambda: random.choice([float("nan"), 1.5, 2.5]), lambda: 1e-9 * random.random(),
               lambda: 1e250 * random.random(), lambda: 1 / random.gauss(0, 1) ** 3]
        folder = self.scratch / "hostile"
        write_draws(folder, [f"name{j}" for j in range(len(HOSTILE))], 30,
                    lambda chain, j: odd[j]() if j < len(odd) else random.gauss(9 * chain, 1))
        # No reader of draws lets such names through, but the page must not count on that.
        page = folder / "report.html"
        page.write_text(re.sub(r'"name([0-9])"', lambda name: json.dumps(HOSTILE[int(name[1])]).replace("<", r"\u003c"),
                               page.read_text(encoding="utf-8")), encoding="utf-8")
        browser = self.browser
        browser.open(folder)
        self.assertIn("the chains disagree", browser.one("#verdict h2").text)
        self.assertEqual(self.names(), HOSTILE)
        for row, name in enumerate(HOSTILE):
            self.choose(row)
            self.assertEqual(len(self.figures("#quantity")), 3, name)
            self.assertIn(name[:12], [title[:12] for title in browser.each("#quantity .role-axis-title")])
        self.assertEqual(browser.each("img, body script:not([type])", "e.tagName"), ["SCRIPT"])

    def test_the_policy_stops_what_is_added_to_the_page(self):
        self.browser.open(self.folder)
        self.browser.execute_script("""
            document.body.append(Object.assign(document.createElement('script'), {text: 'window.injected = 1'}))""")
        self.assertIn("Content Security Policy", "".join(self.browser.console()))

    def test_ten_thousand_quantities_make_a_small_document(self):
        folder = self.scratch / "large"
        write_draws(folder, [f"x.{j}" for j in range(1, 10001)], 20, lambda _, j: j + random.random())
        browser = self.browser
        browser.open(folder)
        self.assertIn("of 10,000 quantities", browser.one("[role=status]").text)
        self.assertLess(browser.execute_script("return document.querySelectorAll('*').length"), 2000)
        self.sort_by("Mean")
        self.sort_by("Mean")
        self.assertEqual(self.names()[:2], ["x[10000]", "x[9999]"])
        self.search("[9876]")
        self.choose(0)
        self.assertEqual(self.figures("#quantity"), ["x[9876] trace", "x[9876] ranks", "x[9876] density"])


if __name__ == "__main__":
    unittest.main()
