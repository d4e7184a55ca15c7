"""Colours text with Vim and with the VS Code grammar. `«kind text»` marks what some text must be coloured as."""

import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from pages import ROOT
from reader import PROGRAM, Reader
from textmate import scopes_in

EDITORS = ROOT / "tools/editors"
SAMPLE = Path(__file__).with_name("coloured.txt").read_text(encoding="utf-8")
MARKED = re.compile("«(\\w+) (.*?)»")
KINDS_OF_SCOPES = {
    "": "plain", "comment.block": "comment", "comment.line": "comment", "constant.numeric": "number",
    "entity.name.function": "function", "invalid.illegal": "reserved", "keyword.control": "statement",
    "keyword.control.import": "include", "keyword.operator": "operator", "keyword.other.block": "block",
    "storage.modifier": "modifier", "storage.type": "type", "string.quoted.double": "string",
    "support.function.distribution": "distribution"}


def unmarked(text):
    return MARKED.sub(r"\2", text)


def table_of_the_compiler(name):
    source = (ROOT / "compiler/syntax/vocabulary.cpp").read_text()
    return re.findall(r'[{ ]"(.+?)"(?:, Precedence.*)?', re.search(rf"(?s)auto {name} =(.*?)\);", source)[1])


class Colours:
    def require(self, marked):
        kinds = self.kinds_in(unmarked(marked))
        for line, found in zip(marked.splitlines(), kinds, strict=True):
            for mark in MARKED.finditer(line):
                start = len(unmarked(line[:mark.start()]))
                with self.subTest(line=unmarked(line), text=mark[2]):
                    self.assertLessEqual(set(found[start:start + len(mark[2])]), set(mark[1].split("_or_")))

    def test_a_model(self):
        self.require(SAMPLE)

    def test_every_word_of_the_compiler(self):
        lines = []
        for table, line in (("types", "«type {}»[n] x;"), ("unsupported_types", "«reserved {}» x;"),
                            ("keywords", "«statement {}»"), ("infix_operators", "a «operator {}» b"),
                            ("other_reserved_words", "«type_or_block_or_statement_or_reserved {}»")):
            words = table_of_the_compiler(table)
            self.assertGreater(len(words), 3)
            lines += map(line.format, words)
        self.require("\n".join(lines))


class Vim(Colours, unittest.TestCase):
    def kinds_in(self, text):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "model.gssm").write_text(text)
            Path(folder, "colour.vim").write_text("""
                let s:Kinds = {row -> map(range(1, col([row, '$']) - 1), 'synIDattr(synID(row, v:val, 1), "name")')}
                call writefile([json_encode(map(range(1, line('$')), 's:Kinds(v:val)'))], 'kinds.json')
                call assert_equal('// %s', &commentstring)
                execute empty(v:errors) ? 'quit' : 'cquit'""")
            subprocess.run(["vim", "-Nnes", "-u", "NONE", "-i", "NONE", "--cmd", f"set runtimepath^={EDITORS}/vim",
                            "--cmd", "filetype plugin on | syntax on", "-S", "colour.vim", "model.gssm"],
                           cwd=folder, stdin=subprocess.DEVNULL, check=True)
            groups = json.loads(Path(folder, "kinds.json").read_text())
        kinds = {"": "plain", "gssmMembers": "plain", "gssmBrackets": "plain", "gssmMemberType": "type"}
        return [[kinds.get(group) or group.removeprefix("gssm").lower() for group in line] for line in groups]


class VsCode(Colours, unittest.TestCase):
    def read(self, file):
        return json.loads((EDITORS / "vscode" / file).read_text())

    def kinds_in(self, text):
        parts = self.read("package.json")["contributes"]
        (language,), (entry,) = parts["languages"], parts["grammars"]
        grammar = self.read(entry["path"])
        self.assertEqual((entry["language"], entry["scopeName"]), (language["id"], grammar["scopeName"]))
        self.assertEqual(self.read(language["configuration"])["comments"]["lineComment"], "//")
        return [[KINDS_OF_SCOPES[scope.removesuffix(".gssm")] for scope in line] for line in scopes_in(grammar, text)]


class Sample(unittest.TestCase):
    def test_the_compiler_takes_it(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "empty.gssm").touch()
            Path(folder, "model.gssm").write_text(unmarked(SAMPLE))
            Reader.require([PROGRAM, "check", "model.gssm"], folder, {0})


if __name__ == "__main__":
    unittest.main()
