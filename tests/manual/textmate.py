"""As much of TextMate's tokeniser as our grammar uses. Its patterns mean the same to Python as to Oniguruma."""

import re


def scopes_in(grammar, text):
    """The innermost scope of each character, line by line."""

    def flat(rules):
        for rule in rules:
            if "include" not in rule:
                yield rule
            elif rule["include"] == "$self":
                yield from grammar["patterns"]
            else:
                yield grammar["repository"][rule["include"][1:]]

    open_rules = [{"patterns": grammar["patterns"], "end": "(?!)"}]
    for line in text.splitlines():
        scopes, at = [""] * len(line), 0
        while at < len(line):
            inner = open_rules[-1]
            candidates = [(inner["end"], None)]
            candidates += [(rule.get("match") or rule["begin"], rule) for rule in flat(inner.get("patterns", []))]
            matches = [(found, rule) for pattern, rule in candidates if (found := re.compile(pattern).search(line, at))]
            scopes[at:] = [inner.get("name", "")] * (len(line) - at)
            if not matches:
                break
            found, rule = min(matches, key=lambda match: match[0].start())
            at = found.end()
            if rule is None:
                open_rules.pop()
                continue
            for group, named in {0: rule, **rule.get("captures", {}), **rule.get("beginCaptures", {})}.items():
                start, end = found.span(int(group))
                scopes[start:end] = [named.get("name", "")] * (end - start)
            if "begin" in rule:
                open_rules.append(rule)
        yield scopes
