"""Does what a page says, from top to bottom in one folder, as its reader would."""

import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

from pages import ROOT
from printed import require_shown

PROGRAM = os.environ["GSSM_PROGRAM"]
LAUNCHERS = ("mpirun", "mpiexec", "srun")
VARIABLE = re.compile(r"\$\(\(.*?\)\)|\$\(.*?\)|\$\{.*?\}|\$\w+")
INPUT_FILE = re.compile(r"\.(gssm|stan|json|csv|tsv)$")


def commands_in(script):
    """The words of each simple command, without its redirections. A variable becomes `$`."""
    commands = []
    for line in VARIABLE.sub("$", script.replace("\\\n", " ")).splitlines():
        lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
        lexer.whitespace_split = True
        commands.append([])
        for word in lexer:
            if word in ("&&", "||", "|", ";", "&"):
                commands.append([])
            elif word in (">", ">>", "<"):
                next(lexer)
            else:
                commands[-1].append(word)
    return [command for command in commands if command]


def arguments_of_gssc(command):
    """None if this is another program's command."""
    words = [word for at, word in enumerate(command) if not all(re.match(r"\w+=", it) for it in command[:at + 1])]
    reach = len(words) if words and words[0] in LAUNCHERS else 1
    return next((words[at + 1:] for at, word in enumerate(words[:reach]) if Path(word).name == "gssc"), None)


def inputs_of(arguments):
    for before, word in zip(arguments, arguments[1:]):
        if INPUT_FILE.search(word) or before in ("--from", "--init", "resume", "summary", "report"):
            yield word.split("=")[-1]


class Reader:
    """Only a `thorough` one runs programs other than gssc, and takes a missing file for a fault."""

    def __init__(self, folder, thorough):
        self.folder = folder
        self.thorough = thorough
        self.printed = ""
        (folder / "models").symlink_to(ROOT / "models")

    def follow(self, block):
        if block.file:
            (self.folder / block.file).write_text(block.text, encoding="utf-8")
        if block.quoted:
            if block.text not in (ROOT / block.quoted).read_text(encoding="utf-8"):
                raise AssertionError(f"{block.quoted} does not hold\n{block.text}")
        elif block.language == "stan" and block.mark != "fragment":
            model = block.file or "shown_on_the_page.gssm"
            (self.folder / model).write_text(block.text, encoding="utf-8")
            self.require([PROGRAM, "check", model], self.folder, {0})
        elif block.language == "sh":
            self.printed = "".join(self.obey(command, block.mark) for command in commands_in(block.text))
        elif block.mark == "output":
            require_shown(block.text, self.printed)

    def obey(self, command, mark):
        arguments = arguments_of_gssc(command)
        status = 1 if mark == "fails" else 0
        if command[0] == "cd" and (self.thorough or self.has_made(command[1])):
            self.folder /= command[1]
            return ""
        if arguments is None:
            return self.require(command, self.folder, {status}) if self.thorough else ""
        absent = [name for name in inputs_of(arguments) if name.startswith("/") or not self.matches(name)]
        if any(self.thorough or name.startswith("models/") for name in absent):
            raise AssertionError(f"{shlex.join(command)}: there is no {absent}")
        if absent or mark == "parse only" or command[0] in LAUNCHERS or any("$" in word for word in arguments):
            # With no files, a command that is understood stops with status 1.
            with tempfile.TemporaryDirectory() as empty:
                self.require([PROGRAM, *(word.replace("$", "1") for word in arguments)], empty, {0, 1})
            return ""
        expanded = [name for word in arguments for name in ("*" in word and self.matches(word) or [word])]
        return self.require([PROGRAM, *expanded], self.folder, {status})

    def has_made(self, name):
        return re.fullmatch(r"[\w-]+", name) and (self.folder / name).is_dir()

    def matches(self, pattern):
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.glob(pattern))

    @staticmethod
    def require(command, folder, statuses):
        result = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
        if result.returncode not in statuses:
            raise AssertionError(f"{shlex.join(command)}: status {result.returncode}\n{result.stdout}")
        return result.stdout
