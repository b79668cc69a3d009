"""Measures brink-cluster against a server of its own on loopback. It needs `temporal` on PATH. Linux only.

    python3 bench/speed/cluster.py [--tool PATH] [latency] [throughput] [busy] [heartbeats] [thousand]
"""
import contextlib
import csv
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

from simulators import main, run, write_problem


@contextlib.contextmanager
def cluster(tool, problem, slots):
    """Gives the flags that reach a fresh server with a worker for each number of slots, and a gauge of their CPU time."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    flags = ["--temporal", f"127.0.0.1:{port}"]
    server = ["temporal", "server", "start-dev", "--ip", "127.0.0.1", "--port", str(port), "--headless",
              "--dynamic-config-value", "frontend.enableServerVersionCheck=false"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    processes = [subprocess.Popen(server, env=os.environ | {"TEMPORAL_VERSION_CHECK_DISABLED": "1"}, **quiet)]
    try:
        while subprocess.run(["temporal", "operator", "cluster", "health", "--address", flags[1]], **quiet).returncode:
            if processes[0].poll() is not None:
                sys.exit("The Temporal server did not start.")
            time.sleep(0.5)
        for count in slots:
            worker = [tool, "worker", problem, *flags, "--workers", str(count)]
            processes.append(subprocess.Popen(worker, stderr=subprocess.PIPE))
            processes[-1].stderr.readline()
        yield flags, lambda: [cpu_seconds(process.pid) for process in processes]
    finally:
        for process in reversed(processes):
            process.terminate()
            process.wait()


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def latency(tool):
    problem = write_problem()
    with cluster(tool, problem, [1]) as (flags, _):
        solve = ["solve", problem, *flags, "--solver", "random", "--workers", 1]
        _, short, long = (run(tool, *solve, "--max-evals", n) for n in (50, 50, 350))
    print(f"one point at a time: {1000 * (long['wall'] - short['wall']) / 300:.0f} ms from asking to storing")


def throughput(tool, count=5000):
    problem = write_problem()
    with cluster(tool, problem, [6, 5, 5]) as (flags, gauge):
        before = gauge()
        result = run(tool, "solve", problem, *flags, "--solver", "random", "--batch", count, "--max-evals", count)
        server, *workers = (1000 * (after - first) / count for first, after in zip(before, gauge()))
    print(f"a batch of {result['evaluations']:,} in {result['wall']:.0f} s, {result['failed']} failed; CPU for each point: "
          f"server {server:.1f} ms, solver {1000 * result['cpu'] / count:.1f} ms, worker {sum(workers):.1f} ms")


def busy(tool, count=640, batch=48):
    problem = write_problem(1, 4)
    with cluster(tool, problem, [6, 5, 5]) as (flags, _):
        for solver in ("auto", "bmo"):
            result = run(tool, "solve", problem, *flags, "--solver", solver, "--seed", 1, "--batch", batch, "--max-evals", count)
            run(tool, "show", result["run"], "--csv", "all.csv")
            with open("all.csv") as table:
                slept = sum(float(row["slept"]) for row in csv.DictReader(table))
            print(f"{solver}: {result['evaluations']} points of 1 to 4 s with --batch {batch} "
                  f"keep 16 slots {slept / 16 / result['wall']:.0%} busy", flush=True)


def write_sleeper(seconds):
    """A simulator that is light enough to run a thousand times at once."""
    Path("p.toml").write_text(f"""
        minimize = "f"
        variables.x = [0, 1]
        simulator = {{ command = ["sh", "-c", 'sleep {seconds}; echo {{\\"f\\":1}}'], outputs = ["f"] }}
        """)
    return "p.toml"


def heartbeats(tool, count=40, seconds=40):
    problem, costs = write_sleeper(seconds), []
    with cluster(tool, problem, [count]) as (flags, gauge):
        # A point's worker reports five times in each timeout.
        for timeout in (50, 5):
            before = gauge()[0]
            run(tool, "solve", problem, *flags, "--solver", "random", "--batch", count, "--max-evals", count,
                "--heartbeat-timeout", timeout)
            costs.append(gauge()[0] - before)
    beats = count * seconds * (5 / 5 - 5 / 50)
    print(f"a heartbeat costs the server {1000 * (costs[1] - costs[0]) / beats:.1f} ms of CPU")


def thousand(tool, count=3000, seconds=60):
    problem = write_sleeper(seconds)
    with cluster(tool, problem, [250] * 4) as (flags, gauge):
        result = run(tool, "solve", problem, *flags, "--solver", "random", "--batch", count, "--max-evals", count,
                     "--heartbeat-timeout", "1m")
        print(f"{result['evaluations']:,} points of {seconds} s on 1,000 slots take {result['wall']:.0f} s, {result['failed']} "
              f"failed; the server uses {gauge()[0] / result['wall']:.2f} cores and the solver {result['mb']:.0f} MB")


if __name__ == "__main__":
    main([latency, throughput, busy, heartbeats, thousand], "brink-cluster")
