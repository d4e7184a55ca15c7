"""The manual's pages and their fenced blocks.

An HTML comment on the line above a block says what it is for:

    <!-- file: NAME -->   the block is that file, for the commands below it
    <!-- fragment -->     a `stan` block that is no whole program
    <!-- fails -->        the commands of an `sh` block end with status 1
    <!-- parse only -->   they are too slow to run, or are run by another test
    <!-- output -->       the block shows what the last `sh` block printed
    <!-- quotes: PATH --> the block stands in that file of the source
"""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MARKS = ("", "fragment", "fails", "parse only", "output")
FENCE = re.compile(r"^(?: *<!-- (?P<mark>[^\n]*?) -->\n)?(?P<indent> *)```(?P<language>\w*)\n(?P<text>.*?)^ *```$",
                   re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Block:
    place: str
    language: str
    text: str
    mark: str
    file: str
    quoted: str = ""


def pages():
    """All but the reference, which is generated and holds only signatures."""
    return [ROOT / "README.md", *sorted(page for page in (ROOT / "docs").glob("*.md") if page.name != "functions.md")]


def blocks_of(page):
    text = page.read_text(encoding="utf-8")
    blocks = []
    for fence in FENCE.finditer(text):
        place = "%s:%d" % (page.name, text.count("\n", 0, fence.start("text")))
        mark, _, file = (fence["mark"] or "").partition("file: ")
        mark, _, quoted = mark.partition("quotes: ")
        if mark not in MARKS:
            raise ValueError(f"{place}: unknown mark '{mark}'")
        body = re.sub(f"(?m)^{fence['indent']}", "", fence["text"])
        blocks.append(Block(place, fence["language"], body, mark, file, quoted))
    return blocks


def prose_of(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
