"""Optuna's side of the benchmark, with its Gaussian process. SurrogateBesideOptuna.cs has the same functions.

optuna_gp.py VARIABLES CONSTRAINTS POINTS SUGGESTIONS    the suggestions, and their CPU seconds after so many random points
"""

import math
import sys
import time
import warnings

import optuna

variables, constraints, points, suggestions = map(int, sys.argv[1:])


def objective(trial: optuna.Trial) -> float:
    x = [trial.suggest_float(f"x{i}", 0, 1) for i in range(variables)]
    trial.set_user_attr("limits", [x[2 * j] ** 2 + x[2 * j + 1] - 1 for j in range(constraints)])
    return sum((value - 0.7) ** 2 + 0.1 * math.sin(9 * value + i) for i, value in enumerate(x))


def limits(trial: optuna.trial.FrozenTrial) -> list[float]:
    return list(trial.user_attrs["limits"])


warnings.simplefilter("ignore")
optuna.logging.set_verbosity(optuna.logging.ERROR)
sampler = optuna.samplers.GPSampler(seed=1, n_startup_trials=points - 1, constraints_func=limits if constraints else None)
study = optuna.create_study(sampler=sampler)

# The last of these is a suggestion too, which loads the rest of Optuna's code.
study.optimize(objective, n_trials=points)
started = time.process_time()
study.optimize(objective, n_trials=suggestions)
print(suggestions, time.process_time() - started)
