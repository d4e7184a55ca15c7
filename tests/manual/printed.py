"""Holds the output that a page shows against what was printed, which another processor may have rounded otherwise."""

import re

NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
SUMMARY_ROW = re.compile(rf"(\S+(?: \*)?)((?: +(?:{NUMBER}|-)){{9}})")
OF_THE_MACHINE = re.compile(r"on \d+ threads?|with seed \d+|in [\d.]+ s\b|least ESS \d+")


def last_place(numeral):
    return 10.0 ** -len(numeral.partition(".")[2])


def rows_agree(shown, printed):
    """The columns are Mean, MCSE, StdDev, three quantiles, two ESS and R-hat."""
    if "-" in shown[:6] + printed[:6]:
        return shown == printed
    mean, error, sd, *quantiles = (abs(float(a) - float(b)) - last_place(a) for a, b in zip(shown[:6], printed[:6]))
    mcse = max(float(shown[1]), float(printed[1]))
    # The quantiles of a count move in whole steps.
    step = 1 if all(float(quantile).is_integer() for quantile in shown[3:6]) else 0
    # Each chain chooses its own thinning, so the ESS varies severalfold between seeds.
    diagnostics = [(float(a), float(b)) for a, b in zip(shown[6:], printed[6:]) if "-" not in (a, b)]
    return (mean <= 7 * mcse and error <= 0.6 * mcse and sd <= 10 * mcse and max(quantiles) <= 20 * mcse + step
            and all(a / 5 <= b <= a * 5 if a > 2 else abs(a - b) < 0.035 for a, b in diagnostics))


def words_agree(shown, printed):
    if "." in shown and re.fullmatch(NUMBER, shown) and re.fullmatch(NUMBER, printed):
        return abs(float(shown) - float(printed)) <= 0.02 + 0.03 * abs(float(shown))
    return shown == printed


def lines_agree(shown, printed):
    rows = [SUMMARY_ROW.fullmatch(line.strip()) for line in (shown, printed)]
    if all(rows):
        return rows[0][1] == rows[1][1] and rows_agree(rows[0][2].split(), rows[1][2].split())
    words = [OF_THE_MACHINE.sub("", line).replace(")", " )").split() for line in (shown, printed)]
    return len(words[0]) == len(words[1]) and all(map(words_agree, *words))


def require_shown(shown, printed):
    """Each line that is shown was printed, in that order. A line of `...` stands for any."""
    remaining = iter(printed.splitlines())
    for line in shown.splitlines():
        if line.strip() not in ("", "...") and not any(lines_agree(line, other) for other in remaining):
            raise AssertionError(f"the page shows\n{line}\nbut the commands printed\n{printed}")
