"""Tests the parts of tools/bench that need neither gssc nor Stan."""

from __future__ import annotations

import math
import statistics
import tempfile
import unittest
from collections import Counter
from pathlib import Path
from random import Random

from benchmark import draws, page, problems, results, scaling, simulate, speed, tables
from benchmark.draws import Estimate
from benchmark.programs import Failure


def autoregressive(correlation: float, seed: int, length: int = 5000) -> list[float]:
    """A stationary chain of standard normals."""
    random = Random(seed)
    chain = [random.gauss(0, 1)]
    for _ in range(length - 1):
        chain.append(random.gauss(correlation * chain[-1], math.sqrt(1 - correlation**2)))
    return chain


class Estimates(unittest.TestCase):
    def test_ess_matches_the_law_of_autoregressive_chains(self) -> None:
        for correlation in (-0.3, 0.0, 0.5, 0.8):
            with self.subTest(correlation):
                got = draws.estimate([autoregressive(correlation, seed) for seed in range(4)])
                self.assertAlmostEqual(got.ess / (20000 * (1 - correlation) / (1 + correlation)), 1, delta=0.2)
                self.assertAlmostEqual(got.mean, 0, delta=4 * got.error)
                self.assertAlmostEqual(got.sd, 1, delta=0.05)

    def test_chains_that_disagree_or_stand_still_have_few_effective_draws(self) -> None:
        apart = [[x + 5 * seed for x in autoregressive(0, seed, 200)] for seed in range(4)]
        self.assertLess(draws.estimate(apart).ess, 10)
        self.assertEqual(draws.estimate([[2.0] * 100] * 4), Estimate(2, 0, 1))

    def test_reading_takes_whole_variables_only(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "draws_1.csv").write_text("# note\nsigma_noise,sigma,mu.1,mu.2\n1,2,3,4\n5,6,7,8\n")
            self.assertEqual(draws.read([Path(folder)], ["sigma", "mu"]),
                             {"sigma": [[2, 6]], "mu.1": [[3, 7]], "mu.2": [[4, 8]]})
            self.assertRaisesRegex(LookupError, "tau", draws.read, [Path(folder)], ["tau"])

    def test_wrong_answers_are_caught(self) -> None:
        known = {"x": Estimate(0, 1, 1e6)}
        self.assertEqual(speed.disagreement({"x": Estimate(0.05, 1.1, 1000)}, known, 400), "")
        for got, reason in [(Estimate(0.2, 1, 1000), "mean"), (Estimate(math.nan, 1, 1000), "mean"),
                            (Estimate(0, 1.3, 1000), "sd"), (Estimate(0, 1, 300), "ESS")]:
            self.assertIn(reason, speed.disagreement({"x": got}, known, 400))
        self.assertIn("missing", speed.disagreement({}, known, 400))


class Simulations(unittest.TestCase):
    def assert_orthonormal(self, frame: simulate.Matrix) -> None:
        for a in range(len(frame[0])):
            for b in range(a + 1):
                self.assertAlmostEqual(sum(row[a] * row[b] for row in frame), a == b, places=12)

    def test_they_repeat(self) -> None:
        for generate in problems.SIMULATED.values():
            self.assertEqual(generate(), generate())

    def test_they_have_the_size_asked_for(self) -> None:
        for name, variable in [("covariance", "Y"), ("regression", "kid_score"), ("networks", "A")]:
            self.assertEqual(len(scaling.FAMILIES[name].generate(7).data[variable]), 7)
        self.assertEqual(len(simulate.hierarchy(850).data["log_radon"]), 9190)

    def test_predictors_are_uncentred_and_correlated(self) -> None:
        data = simulate.regression().data
        self.assertGreater(statistics.mean(data["mom_iq"]), 5 * statistics.stdev(data["mom_iq"]))
        self.assertGreater(statistics.correlation(data["mom_hs"], data["mom_iq"]), 0.15)

    def test_counties_are_uneven_and_none_is_empty(self) -> None:
        sizes = Counter(simulate.hierarchy().data["county_idx"])
        self.assertEqual(set(sizes), set(range(1, 86)))
        self.assertGreater(max(sizes.values()), 50 * min(sizes.values()))

    def test_the_network_is_sparse_with_hubs(self) -> None:
        network = simulate.eigenmodel()
        links = network.data["Y"]
        self.assertEqual(links, [list(column) for column in zip(*links)])
        degrees = [sum(row) for row in links]
        self.assertLess(statistics.mean(degrees), 0.03 * len(links))
        others = [degree for node, degree in enumerate(degrees) if node % 4]
        self.assertGreater(statistics.mean(degrees[::4]), 3 * statistics.mean(others))
        self.assert_orthonormal(network.init["U"])

    def test_networks_have_the_noise_of_their_model(self) -> None:
        population = simulate.networks()
        residuals = []
        for matrix, frame, weights in zip(population.data["A"], population.init["Gamma"], population.init["kappa"]):
            self.assert_orthonormal(frame)
            residuals += [matrix[i][j] - sum(a * w * b for a, w, b in zip(frame[i], weights, frame[j]))
                          for i in range(len(frame)) for j in range(i)]
        self.assertAlmostEqual(statistics.pstdev(residuals, 0), 0.3, delta=4 * 0.3 / math.sqrt(2 * len(residuals)))


class Files(unittest.TestCase):
    def test_every_problem_is_complete(self) -> None:
        for name, problem in problems.load().items():
            with self.subTest(name), tempfile.TemporaryDirectory() as scratch:
                inputs = problem.inputs(Path(scratch))
                self.assertTrue(inputs.data.is_file())
                for program in (inputs.model, problems.FOLDER / "stan" / f"{problem.model}.stan"):
                    for variable in problem.watch:
                        self.assertRegex(program.read_text(), rf"\b{variable}\b")
                self.assertEqual({column.partition(".")[0] for column in problem.reference()},
                                 set() if name in problems.SIMULATED else set(problem.watch))

    def test_saved_results_give_the_same_table(self) -> None:
        def run(seconds: float) -> speed.Run:
            return speed.Run({"x": Estimate(0, 1, 4000), "y": Estimate(0, 1, 1000)}, seconds, 2)

        measured = results.Results({"Hardware": "any"}, [
            speed.Comparison("right", run(0.5), run(20), checked=True),
            speed.Comparison("wrong", run(0.1), run(20), fault="x has sd 2, not 1", checked=True)])
        with tempfile.TemporaryDirectory() as folder:
            results.save(measured, Path(folder, "saved.json"))
            loaded = results.load(Path(folder, "saved.json"))
        self.assertEqual(loaded, measured)
        self.assertEqual(loaded.ratios, {"right": 40})
        self.assertRegex(tables.report(loaded), r"right +\| +2,000 \| +50.0 \| +40.0 \|.*\n\| wrong +\| +- \|")

    def test_writing_replaces_one_section_of_the_page(self) -> None:
        text = (problems.PROJECT / "docs/performance.md").read_text(encoding="utf-8")
        for section in ("speed", "scaling"):
            twice = page.replace_section(page.replace_section(text, section, "EARLIER"), section, "LATER")
            self.assertEqual(twice, page.replace_section(text, section, "LATER"))
            self.assertIn("LATER", twice)
            self.assertEqual(twice.count("\n## "), text.count("\n## "))
        self.assertRaises(Failure, page.replace_section, "no markers", "speed", "")


if __name__ == "__main__":
    unittest.main()
