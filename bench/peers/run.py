"""Makes a peer's runs for the benchmark, which starts it for --rerun. docs/benchmarks.md has the commands.

run.py PEER                                   checks that the peer is installed
run.py PEER HOSTFXR ASSEMBLY CONTEST [DATA]   makes the runs that are not stored yet
"""

import contextlib
import importlib
import sys
import warnings

from referee import RunOver, missing_runs

# Each peer's module, its function, and the packages that it needs, of which the first gives its version.
# A function goes on until the referee ends the run.
PEERS = {
    "scipy-slsqp": ("with_scipy", "slsqp", ["scipy"]),
    "scipy-slsqp-limits": ("with_limits", "slsqp_under_limits", ["scipy"]),
    "scipy-de": ("with_scipy", "differential_evolution", ["scipy"]),
    "scipy-trf": ("with_scipy", "trust_region_reflective", ["scipy"]),
    "scipy-lm": ("with_scipy", "levenberg_marquardt", ["scipy"]),
    "nlopt-cobyla": ("with_nlopt", "cobyla", ["nlopt"]),
    "nlopt-isres": ("with_nlopt", "isres", ["nlopt"]),
    "pycma-al": ("with_pycma", "augmented_lagrangian", ["cma"]),
    "pycma-resample": ("with_pycma", "resampling", ["cma"]),
    "pymoo-nsga2-100": ("with_pymoo", "nsga2_of_100", ["pymoo"]),
    "pymoo-nsga2-20": ("with_pymoo", "nsga2_of_20", ["pymoo"]),
    "optuna-tpe": ("with_optuna", "parzen_estimator", ["optuna"]),
    "optuna-gp": ("with_optuna", "gaussian_process", ["optuna", "torch", "scipy", "greenlet"]),
    "random": ("with_numpy", "random_points", ["numpy"]),
}


def main(peer: str, arguments: list[str]) -> None:
    warnings.simplefilter("ignore")
    module, function, packages = PEERS[peer]
    try:
        imported = [importlib.import_module(package) for package in packages]
    except ImportError as error:
        sys.exit(f"{peer} needs the package {error.name}. Give --python an interpreter that has it.")
    solve = getattr(importlib.import_module(module), function)
    if not arguments:
        return

    host, assembly, contest, *data = arguments
    version = imported[0].__version__.split()[0]
    request = {"contest": contest, "peer": peer, "version": version, "data": data[0] if data else None}
    for run in missing_runs(host, assembly, request):
        with contextlib.suppress(RunOver):
            solve(run)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 5, 6) or sys.argv[1] not in PEERS:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
