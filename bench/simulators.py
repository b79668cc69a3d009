"""Measures the installed tools with simulators and run files. Linux or macOS.

    python3 bench/simulators.py [--tool PATH] [batch] [stream] [million] [reuse]
"""
import argparse
import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ENGINEERING = Path(__file__).resolve().parent.parent / "src/Brink.Modeling/BuiltIn/engineering"

SIMULATOR = """
import json, random, sys, time
for line in sys.stdin:
    x = json.loads(line)["x"]
    seconds = random.uniform(float(sys.argv[1]), float(sys.argv[2]))
    if seconds:
        time.sleep(seconds)
    f = sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:]))
    print(json.dumps({"f": f, "g": sum(a * a for a in x), "slept": seconds}), flush=True)
"""


def write_problem(least=0.0, most=0.0, mode="stream"):
    """Rosenbrock's valley in a ball, behind a simulator that sleeps."""
    Path("sim.py").write_text(SIMULATOR)
    Path("p.toml").write_text(f"""
        minimize = "f"
        [variables]
        x = {{ size = 4, min = -2, max = 2 }}
        [constraints]
        ball = "g <= 3"
        [simulator]
        command = ['{sys.executable}', "-S", "sim.py", "{least}", "{most}"]
        mode = "{mode}"
        outputs = ["f", "g", "slept"]
        """)
    return "p.toml"


def run(tool, *words):
    """Gives the result, with the wall time, the CPU time and the peak memory of the command."""
    started = time.perf_counter()
    process = subprocess.Popen([tool, *map(str, words), "--json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    result = json.load(process.stdout)
    usage = os.wait4(process.pid, 0)[2]
    if "error" in result:
        sys.exit(result["error"])
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return result | {"wall": time.perf_counter() - started, "cpu": usage.ru_utime + usage.ru_stime, "mb": megabytes}


def batch(tool):
    problem, budget = write_problem(0.2, 0.2), 400
    for solver in ("auto", "bmo"):
        one, eight = (
            run(tool, "solve", problem, "--solver", solver, "--seed", 1, "--max-evals", budget, "--target", -1, *more)["wall"]
            for more in ([], ["--workers", 8, "--batch", 8])
        )
        print(f"{solver}: {budget} points of 200 ms take {one:.1f} s, and {eight:.1f} s with 8 workers: "
              f"{one / eight:.1f} times sooner")


def stream(tool):
    problem, few, many = write_problem(), 2_000, 22_000
    for label, more in (("without a run file", ["--no-run"]), ("with a commit each", [])):
        short, long = (run(tool, "solve", problem, "--solver", "random", "--max-evals", n, *more) for n in (few, many))
        wall, cpu = (1000 * (long[key] - short[key]) / (many - few) for key in ("wall", "cpu"))
        print(f"stream {label}: {wall:.3f} ms an evaluation ({cpu:.3f} ms of CPU), the Python script's own time included")


def million(tool):
    for count in (250_000, 1_000_000):
        path = f"{count}.brink"
        solved = run(tool, "solve", "g09", "--solver", "bmo", "--seed", 1, "--max-evals", count, "--target", 0, "--run", path)
        resumed, shown = run(tool, "resume", path), run(tool, "show", path)
        assert solved["variables"] == resumed["variables"] == shown["variables"] and resumed["evaluations"] == count
        steps = {"solve": solved, "resume": resumed, "show": shown}
        costs = (f"{name} {step['cpu']:.1f} s CPU, {step['mb']:.0f} MB" for name, step in steps.items())
        print(f"{count:,} evaluations in {os.path.getsize(path) / 2**20:.0f} MB:", "; ".join(costs))


def tightenings(text, optimum):
    """The problem with one limit 5% tighter: each active constraint's, and then each bound's that the optimum is near."""
    rules = re.finditer(r'^(\w+) = "[^"<>]*([<>])= (-?[\d.]+(?:e-?\d+)?)"', text, re.M)
    limits = [(m.span(3), m[2] == "<") for m in rules if optimum["constraints"][m[1]]["active"]]
    values = [x for value in optimum["variables"].values() for x in (value if isinstance(value, list) else [value])]
    bounds = re.finditer(r"\b(min|max) = (-?[\d.]+)[, ]", text)
    limits += [(m.span(2), m[1] == "max") for m in bounds if any(math.isclose(x, float(m[2]), rel_tol=0.05) for x in values)]
    for (start, end), is_upper in limits:
        if old := float(text[start:end]):
            yield f"{text[:start]}{old + abs(old) * (-0.05 if is_upper else 0.05)!r}{text[end:]}"


def binding_change(tool, text, optimum):
    """Writes new.toml with the first tightening that costs the old optimum something, and gives its target; None if none does."""
    sign = -1 if re.search("^maximi", text, re.M) else 1
    for tighter in tightenings(text, optimum):
        Path("new.toml").write_text(tighter)
        best = run(tool, "solve", "new.toml", "--seed", 99, "--max-evals", 5000)
        if best["feasible"] and sign * (best["objective"] - optimum["objective"]) > 2e-4 * abs(best["objective"]):
            return best["objective"] + sign * 1e-4 * abs(best["objective"])
    return None


def reuse(tool, seeds=15):
    ratios = []
    for source in sorted(ENGINEERING.glob("*.toml")):
        text = source.read_text().split("[reference]")[0]
        Path("old.toml").write_text(text)
        olds = [f"{source.stem}-{seed}.brink" for seed in range(seeds)]
        optima = [run(tool, "solve", "old.toml", "--seed", i, "--max-evals", 2000, "--run", old) for i, old in enumerate(olds)]
        if (target := binding_change(tool, text, optima[0])) is None:
            print(f"{source.stem:36} no limit moves the optimum and leaves a feasible point")
            continue
        solve = ["solve", "new.toml", "--target", target, "--max-evals", 10_000]
        fresh, reused = (
            statistics.median(run(tool, *solve, "--seed", seeds + i, *more(old))["evaluations"] for i, old in enumerate(olds))
            for more in (lambda old: [], lambda old: ["--reuse", old])
        )
        ratios.append(reused / fresh)
        print(f"{source.stem:36} {fresh:6} afresh {reused:6} with --reuse", flush=True)
    print(f"median ratio over {len(ratios)} problems: {statistics.median(ratios):.2f}")


def main(sections, default_tool):
    parser = argparse.ArgumentParser()
    parser.add_argument("sections", nargs="*", help=", ".join(section.__name__ for section in sections))
    parser.add_argument("--tool", default=default_tool)
    arguments = parser.parse_args()
    tool = os.path.abspath(arguments.tool) if os.sep in arguments.tool else arguments.tool
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for section in sections:
            if section.__name__ in arguments.sections or not arguments.sections:
                section(tool)


if __name__ == "__main__":
    main([batch, stream, million, reuse], "brink")
