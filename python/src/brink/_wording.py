"""The command's messages, with its flags spelt as this package's keywords."""

import re

_SWITCHES = "noisy|no-run|ignore-changes|retry-failed|verbose"
_VALUED = (
    "set|solver|mutation|constraints|parents|offspring|selection|recombination|gamma|generations|seed"
    "|max-evals|max-time|target|workers|batch|run|reuse|report|front"
)

# A whole command such as "brink show run.brink --front front.csv" is matched first, so that it keeps its flags.
_PARTS = re.compile(
    r"(?<![\w.])brink [a-z]+ .*?(?:\.\s|$)"
    r"|(?<!\S)--reuse (?P<file>.+\.brink)(?=\.$)"
    rf"|(?<!\S)--(?:(?P<switch>{_SWITCHES})|(?P<valued>{_VALUED}))(?![\w-])"
)


def in_keywords(message: str) -> str:
    """Changes only the first line, since later ones quote the user's file or simulator."""
    first, line_end, rest = message.partition("\n")
    return _PARTS.sub(_respelt, first) + line_end + rest


def _respelt(part: re.Match[str]) -> str:
    if part["file"]:
        return f"reuse={part['file']!r}"
    if part["switch"]:
        return part["switch"].replace("-", "_") + "=True"
    return part["valued"].replace("-", "_") if part["valued"] else part[0]
