"""Runs the commands of an earlier release with today's tool, and fails where a script written for that release would.

    python3 commands.py RELEASE_FOLDER BRINK [--record]

With --record, BRINK is that release's own tool, and what it gives is written to answers.json in the folder.
"""

import csv
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

RUN_FILES = Path(__file__).parent.parent / "Brink.Runs.Tests/RunFiles/Format1"

# A later release may take another path from the same seed, so its optimum may differ by this share.
OBJECTIVE_TOLERANCE = 1e-3

# These members appear only where they apply to the point that was found, or to the path that led there.
OCCASIONAL = ("shadow_price",)

# These are always there, but null on some paths.
SOMETIMES_NULL = ("first_failure",)

# What these members say of a stored run may never change.
STORED = ("status", "feasible", "objective", "variables", "outputs", "evaluations", "failed", "rejected", "solver", "seed")

Answer = dict[str, Any]


def members(value: object, path: str = "") -> Iterator[str]:
    """Each member's path and JSON type, as in ".variables.x[]: number". A null has only its path."""
    if isinstance(value, dict):
        for key, member in value.items():
            if key not in OCCASIONAL:
                yield f"{path}.{key}"
                yield from members(None if key in SOMETIMES_NULL else member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from members(item, path + "[]")
    elif value is not None:
        yield f"{path}: {'boolean' if isinstance(value, bool) else 'text' if isinstance(value, str) else 'number'}"


def run(brink: str, line: str, folder: Path) -> Answer:
    """What a script could rely on after one command: its exit code, flags, members, columns and result."""
    words = shlex.split(line)
    done = subprocess.run([brink, *words], cwd=folder, capture_output=True, encoding="utf-8", check=False)
    answer: Answer = {"exit": done.returncode}
    if "--help" in words:
        answer["flags"] = sorted(set(re.findall(r"--[a-z-]+", done.stdout)))
    if "--json" in words:
        output = json.loads(done.stdout)
        found = set(members(output))
        answer["members"] = sorted(member for member in found if not any(is_within(other, member) for other in found))
        if words[0] == "list":
            answer["names"] = sorted(f"{kind}: {item['name']}" for kind, items in output.items() for item in items)
        if words[0] == "show" and done.returncode == 0:
            answer["stored"] = {key: output[key] for key in STORED}
        if words[0] == "solve" and "--max-evals" not in words and done.returncode == 0:
            answer["objective"] = output["objective"]
    for flag, name in pairwise(words):
        if flag in ("--csv", "--runs-csv"):
            with (folder / name).open(encoding="utf-8-sig", newline="") as table:
                answer[name] = next(csv.reader(table))
        elif flag in ("--report", "--figure"):
            answer[name] = "<svg" in (folder / name).read_text(encoding="utf-8")
    return answer


def is_within(member: str, parent: str) -> bool:
    return member.startswith((parent + ".", parent + "[", parent + ":"))


def faults(then: Answer, now: Answer) -> Iterator[str]:
    """A release may add flags, members, names and, after the earlier ones, columns."""
    for key, old in then.items():
        new = now.get(key)
        if key in ("flags", "members", "names"):
            yield from (f"lacks {item}" for item in old if not any(it == item or is_within(it, item) for it in new or []))
        elif key == "objective" and new is not None and math.isclose(new, old, rel_tol=OBJECTIVE_TOLERANCE):
            continue
        elif (new[: len(old)] if key.endswith(".csv") and new else new) != old:
            yield f"{key} was {old}, and is {new}"


def main() -> int:
    release, brink = Path(sys.argv[1]), str(Path(sys.argv[2]).resolve())
    lines = [line for line in (release / "commands.txt").read_text(encoding="utf-8").splitlines() if line[:1] not in ("", "#")]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(release / "examples", folder / "examples")
        shutil.copytree(RUN_FILES, folder, dirs_exist_ok=True)
        answers = {line: run(brink, line, folder) for line in lines}

    if "--record" in sys.argv:
        rows = (f"{json.dumps(line)}: {json.dumps(answer)}" for line, answer in answers.items())
        (release / "answers.json").write_text("{\n" + ",\n".join(rows) + "\n}\n", encoding="utf-8")
        return 0

    recorded = json.loads((release / "answers.json").read_text(encoding="utf-8"))
    found = [f"brink {line}: {fault}" for line in lines for fault in faults(recorded[line], answers[line])]
    print("\n".join(found) or f"{len(lines)} commands of release {release.name} give what they gave.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
