"""Measures the installed tools with simulators and run files. Linux or macOS, with Python 3.11 or later.

    python3 bench/speed/simulators.py [--tool PATH] [batch] [stream] [million] [reuse]
"""
import argparse
import itertools
import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import tomllib

BUILT_IN = Path(__file__).resolve().parents[2] / "src/Brink.Modeling/BuiltIn"
ENGINEERING = BUILT_IN / "engineering"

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

# Arrays become dictionaries, since formulas count from 1.
BLACK_BOX = """
import json, math, sys, time
def from_one(value):
    return dict(enumerate(map(from_one, value), 1)) if isinstance(value, list) else value
formulas = {{name: compile(text, name, "eval") for name, text in {formulas}.items()}}
for line in sys.stdin:
    known = vars(math) | {{name: from_one(value) for name, value in json.loads(line).items()}}
    time.sleep({seconds})
    try:
        for name, formula in formulas.items():
            known[name] = from_one(eval(formula, known))
        reply = {{name: known[name] for name in {outputs}}}
    except (ArithmeticError, ValueError) as error:
        reply = {{"error": str(error)}}
    print(json.dumps(reply | {{"id": known["id"]}}), flush=True)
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


def in_python(formula):
    return re.sub(r"(\d+)\.\.(\d+)", r"range(\1, \2 + 1)", " ".join(formula.split())).replace("^", "**")


def write_black_box(source, seconds):
    """Puts a problem's objective and each of its limits behind a simulator that sleeps, and gives its file and target."""
    text = source.read_text()
    problem = tomllib.loads(text)
    outputs, limits = {"out0": problem["minimize"]}, []
    for rule in problem["constraints"].values():
        parts = re.split("([<>=]=)", rule)
        for left, relation, right in zip(parts[::2], parts[1::2], parts[2::2]):
            name = f"out{len(outputs)}"
            outputs[name] = f"({left}) - ({right})"
            limits.append(f'{name}_limit = "{name} {relation} 0"')
    lets = {name: in_python(let) if isinstance(let, str) else repr(let) for name, let in problem.get("let", {}).items()}
    formulas = lets | {name: in_python(formula) for name, formula in outputs.items()}
    folder = Path(source.stem)
    folder.mkdir()
    (folder / "sim.py").write_text(BLACK_BOX.format(formulas=formulas, outputs=list(outputs), seconds=seconds))
    (folder / "p.toml").write_text("\n".join([
        'minimize = "out0"',
        *re.findall("^equality_tolerance.*", text, re.MULTILINE),
        re.search(r"^\[variables\].*?(?=^\[)", text, re.MULTILINE | re.DOTALL)[0],
        "[constraints]", *limits,
        "[simulator]", f"command = {[sys.executable, '-S', 'sim.py']}", 'mode = "stream"', 'id = "id"',
        f"outputs = {list(outputs)}",
    ]))
    return folder / "p.toml", problem["reference"]["target"]


def seconds_to_target(tool, problem, target, seed, workers):
    more = ["--workers", workers, "--batch", workers] if workers > 1 else []
    result = run(tool, "solve", problem, "--seed", seed, "--target", target, "--max-evals", 10_000,
                 "--run", problem.with_name(f"{seed}-{workers}.brink"), *more)
    assert result["status"] == "target"
    return result["wall"]


def batch(tool, seconds=3, seeds=(1, 2, 3), crowds=(1, 8, 32)):
    names = ("g04", "g07", "g09", "g10", "g14", "g19", "rc15", "rc17", "rc19")
    problems = {name: write_black_box(next(BUILT_IN.glob(f"*/{name}*.toml")), seconds) for name in names}

    # The runs mostly sleep, so those with few workers overlap. They start apart, so that none waits for a processor.
    pools = {workers: ThreadPoolExecutor(max(crowds) // workers) for workers in crowds}
    runs = {}
    for name, seed, workers in itertools.product(names, seeds, crowds):
        runs[workers, name, seed] = pools[workers].submit(seconds_to_target, tool, *problems[name], seed, workers)
        time.sleep(seconds)
    times = {(workers, name): statistics.geometric_mean(runs[workers, name, seed].result() for seed in seeds)
             for workers in crowds for name in names}
    for name in names:
        print(f"{name:5}", "  ".join(f"{times[workers, name]:5.1f} s with {workers}" for workers in crowds))
    for workers in crowds[1:]:
        speedup = statistics.geometric_mean(times[1, name] / times[workers, name] for name in names)
        print(f"{workers} workers reach the target {speedup:.1f} times sooner than one")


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
    rules = re.finditer(r'^(\w+) = "[^"<>]*([<>])= (-?[\d.]+(?:e-?\d+)?)"', text, re.MULTILINE)
    limits = [(m.span(3), m[2] == "<") for m in rules if optimum["constraints"][m[1]]["active"]]
    values = [x for value in optimum["variables"].values() for x in (value if isinstance(value, list) else [value])]
    bounds = re.finditer(r"\b(min|max) = (-?[\d.]+)[, ]", text)
    limits += [(m.span(2), m[1] == "max") for m in bounds if any(math.isclose(x, float(m[2]), rel_tol=0.05) for x in values)]
    for (start, end), is_upper in limits:
        if old := float(text[start:end]):
            yield f"{text[:start]}{old + abs(old) * (-0.05 if is_upper else 0.05)!r}{text[end:]}"


def binding_change(tool, text, optimum):
    """Writes new.toml with the first tightening that costs the old optimum something, and gives its target; None if none does."""
    sign = -1 if re.search("^maximi", text, re.MULTILINE) else 1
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
