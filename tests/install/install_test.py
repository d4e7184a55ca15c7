"""Installs and packages the build in $GSSM_BUILD, and uses the results from elsewhere."""

import math
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["GSSM_BUILD"])


class Scratch(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)

    @classmethod
    def call(cls, *command, status=0, **environment):
        result = subprocess.run(command, cwd=cls.folder, env={**os.environ, **environment}, text=True,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if result.returncode != status:
            raise AssertionError(f"{command}: status {result.returncode}\n{result.stdout}")
        return result.stdout

    def assert_runs_the_example(self, gssc, name):
        self.call(gssc, "example", "pca", name)
        table = self.call(gssc, "run", f"{name}/pca.gssm", "--data", f"{name}/cancer.json", "--seed", "1",
                          "--output", f"{name}/run", "--report")
        self.assertIn("lambda[1]", table)
        self.assertIn("lambda[1]", (self.folder / name / "run/report.html").read_text())

    def assert_samples_the_sphere(self, *options):
        self.call("cmake", "-G", "Ninja", "-S", ROOT / "tests/install/outside", "-B", "outside", *options)
        self.call("cmake", "--build", "outside")
        mean, error = map(float, self.call("outside/sphere").split())
        self.assertLess(error, 0.01)
        self.assertAlmostEqual(mean, 1 / math.tanh(3) - 1 / 3, delta=4 * error)


class Installed(Scratch):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.call("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved here")
        cls.gssc = cls.prefix / "bin/gssc"

    def shell(self, *command):
        return self.call(*command, PATH=f"{self.gssc.parent}:{os.environ['PATH']}", SHARE=str(self.prefix / "share"),
                         HOME=str(self.folder))

    def test_runs_the_example_after_a_move(self):
        self.assert_runs_the_example(self.gssc, "study")

    def test_says_that_a_compiler_is_needed(self):
        (self.folder / "m.gssm").write_text("parameters { real x; } model { x ~ normal(0, 1); }")
        message = self.call(self.gssc, "run", "m.gssm", status=1, PATH="", CXX="", GSSM_CXX="")
        self.assertIn("need a C++ compiler", message)

    def test_no_file_names_where_it_came_from(self):
        for file in self.prefix.glob("lib*/**/*.cmake"):
            for place in (ROOT, BUILD, self.folder):
                self.assertNotIn(str(place), file.read_text(), file)

    def test_is_found_by_cmake(self):
        self.assert_samples_the_sphere(f"-DCMAKE_PREFIX_PATH={self.prefix}")

    def test_every_header_has_those_that_it_includes(self):
        headers = list(self.prefix.glob("include/**/*.hpp"))
        self.assertGreater(len(headers), 10)
        for header in headers:
            for name in re.findall(r'#include "(.*)"', header.read_text()):
                self.assertIn(self.prefix / "include" / name, headers, header)

    def test_the_man_page_has_every_flag(self):
        source = self.prefix / "share/man/man1/gssc.1"
        page = self.call("man", "--warnings", "-E", "ascii", "-l", source, MANWIDTH="200")
        self.assertNotRegex(page, "troff|mandoc:")
        commands = self.call(self.gssc, "--complete").split()
        self.assertIn("report", commands)
        for command in commands:
            self.assertIn(f"gssc {command}", page)
            for flag in re.findall(r"--[a-z-]+", self.call(self.gssc, command, "--help")):
                self.assertTrue(flag in page, flag)

    def test_bash_completes(self):
        script = """. "$SHARE/bash-completion/completions/gssc"; COMP_WORDS=(gssc run --kernel geo); COMP_CWORD=3
                    _gssc gssc; echo "${COMPREPLY[@]}" """
        self.assertEqual(self.shell("bash", "-c", script), "geodesic geodesic-metropolis\n")

    def test_zsh_completes(self):
        script = """fpath=("$SHARE/zsh/site-functions"); autoload _gssc; compadd() { echo ${(P)2} }; _files() { echo f }
                    words=(gssc run --unt); CURRENT=3; _gssc; words=(gssc run ''); _gssc"""
        self.assertEqual(self.shell("zsh", "-fc", script), "--until-ess\nf\n")

    def test_fish_completes(self):
        script = "source $SHARE/fish/vendor_completions.d/gssc.fish; complete -C 'gssc example pc'"
        self.assertEqual(self.shell("fish", "--no-config", "-c", script), "pca\n")


class Packages(Scratch):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.call("cpack", "--config", BUILD / "CPackConfig.cmake")

    def test_the_debian_package_works_and_asks_for_a_compiler(self):
        [package] = self.folder.glob("gssm_*.deb")
        needs = self.call("dpkg-deb", "--field", package, "Depends")
        self.assertRegex(needs, r"g\+\+.*libc6")
        self.assertNotIn("mpi", needs)
        self.call("dpkg-deb", "--extract", package, "root")
        self.assert_runs_the_example("root/usr/bin/gssc", "from_package")

    def test_the_tarball_is_one_folder_that_works(self):
        [tarball] = self.folder.glob("gssm-*.tar.gz")
        with tarfile.open(tarball) as archive:
            [top] = {Path(name).parts[0] for name in archive.getnames()}
        self.call("tar", "xf", tarball)
        self.assertRegex(self.call(f"{top}/bin/gssc", "--version"), r"^gssc \d+\.\d+\.\d+\n$")


class Fetched(Scratch):
    def test_needs_only_the_dependencies_of_the_library(self):
        # A repository of the files as they stand, committed or not.
        for name in ("lib", "tools"):
            shutil.copytree(ROOT / name, self.folder / "gssm" / name)
        for name in ("CMakeLists.txt", "LICENSE"):
            shutil.copy(ROOT / name, self.folder / "gssm")
        git = ("git", "-C", "gssm", "-c", "user.name=test", "-c", "user.email=test@example.org")
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "--message=All")
        absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("fmt", "CLI11", "GTest")]
        url = (self.folder / "gssm").as_uri()
        self.assert_samples_the_sphere(f"-DGSSM_URL={url}", "-DCMAKE_UNITY_BUILD=ON", *absent)


if __name__ == "__main__":
    unittest.main()
