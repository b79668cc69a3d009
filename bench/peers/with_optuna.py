"""Optuna's samplers, which are told the limits and which variables are whole numbers or choices."""

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution

from referee import Run, Vector


def parzen_estimator(run: Run) -> None:
    limits = _limits_of if run.limit_count else None
    _optimize(run, optuna.samplers.TPESampler(seed=run.seed, constraints_func=limits, constant_liar=run.batch_size > 1))


def gaussian_process(run: Run) -> None:
    limits = _limits_of if run.limit_count else None
    _optimize(run, optuna.samplers.GPSampler(seed=run.seed, constraints_func=limits))


def _optimize(run: Run, sampler: optuna.samplers.BaseSampler) -> None:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=sampler, directions=["minimize"] * run.cost_count)
    space = {f"x{i}": _distribution(run, i) for i in range(run.size)}

    def tell(trial: optuna.Trial, values: Vector) -> None:
        trial.set_user_attr("limits", values[run.cost_count :].tolist())
        study.tell(trial, values[: run.cost_count].tolist())

    for point, values in run.earlier:
        study.enqueue_trial(
            {name: int(point[i] * run.length[i]) if run.is_discrete[i] else float(point[i]) for i, name in enumerate(space)}
        )
        tell(study.ask(space), values)

    while True:
        for trial in [study.ask(space) for _ in range(run.batch_size)]:
            point = np.array([trial.params[name] for name in space], dtype=float)
            tell(trial, run.values(np.where(run.is_discrete, (point + 0.5) / run.length, point)))


def _distribution(run: Run, i: int) -> BaseDistribution:
    if run.is_choice[i]:
        return CategoricalDistribution(range(int(run.length[i])))
    return IntDistribution(0, int(run.length[i]) - 1) if run.is_discrete[i] else FloatDistribution(0, 1)


def _limits_of(trial: optuna.trial.FrozenTrial) -> list[float]:
    return list(trial.user_attrs["limits"])
