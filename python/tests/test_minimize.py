"""SciPy's forms."""

import math
import pickle

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import brink


class Logged:
    """A function that keeps the points at which it was called."""

    def __init__(self, function):
        self.function = function
        self.points = []

    def __call__(self, x, *args):
        self.points.append(tuple(x))
        return self.function(x, *args)


def bowl(x):
    return float(np.sum((x - 1) ** 2))


def test_hock_and_schittkowski_71_through_scipy():
    result = scipy.optimize.minimize(
        lambda x: x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
        [1, 5, 5, 1],
        method=brink.scipy_method,
        bounds=[(1, 5)] * 4,
        constraints=[{"type": "ineq", "fun": lambda x: np.prod(x) - 25}, {"type": "eq", "fun": lambda x: x @ x - 40}],
        options={"seed": 1},
    )

    assert isinstance(result, scipy.optimize.OptimizeResult)
    assert (result.success, result.status) == (True, 0)
    assert result.fun == pytest.approx(17.0140173, abs=1e-5)
    assert result.x == pytest.approx([1, 4.7429996, 3.8211500, 1.3794083], abs=1e-3)
    assert result.maxcv == 0
    assert "17.014" in repr(result)
    assert pickle.loads(pickle.dumps(result)).fun == result.fun


def test_every_form_of_constraint_binds_and_each_function_is_called_once_a_point():
    fun = Logged(lambda x, centre: np.array([np.sum((x - centre) ** 2)]))
    pair = Logged(lambda x, low: x[:2] - low)
    band = Logged(lambda x: [x[2] ** 3, x[3], x[0]])
    constraints = (
        {"type": "ineq", "fun": pair, "args": (np.array([1, 2]),)},
        NonlinearConstraint(band, [8, 4, -np.inf], [27, 4, np.inf]),
        NonlinearConstraint(band, -np.inf, 100),
        LinearConstraint(scipy.sparse.csr_array([[0, 0, 0, 0, -2, 0, 0]]), ub=-10),
        Bounds([-np.inf] * 5 + [6, -np.inf], np.inf),
    )
    bounds = [(None, None), (None, 9), (0, None), (-np.inf, np.inf), (0, 9), (0, 9), (7, 7)]

    result = brink.minimize(fun, np.full(7, 3), 0.5, bounds=bounds, constraints=constraints, max_evals=400, seed=1)

    assert result.success
    assert result.x == pytest.approx([1, 2, 2, 4, 5, 6, 7], abs=1e-4)
    assert len(fun.points) == result.nfev
    assert fun.points == pair.points == band.points
    assert fun.points[0] == (3, 3, 3, 3, 3, 3, 7)


def test_keep_feasible_is_honoured_for_linear_constraints():
    fun = Logged(bowl)
    constraint = LinearConstraint([[1, 1, 0], [0, 1, 1]], [-np.inf, 0.5], [1, 0.5], keep_feasible=True)

    result = brink.minimize(fun, [0, 0, 0.5], bounds=Bounds(-2, 2), constraints=constraint, max_evals=200, seed=1)

    assert result.x == pytest.approx([5 / 6, 1 / 6, 1 / 3], abs=1e-4)
    assert all(a + b <= 1 and abs(b + c - 0.5) < 1e-12 for a, b, c in fun.points)


def test_integrality_jac_tol_and_maxiter_come_through_scipy():
    fun = Logged(lambda x: (np.sum((x - 1.3) ** 2), 2 * (x - 1.3)))

    with pytest.warns(brink.BrinkWarning, match="ftol"):
        result = scipy.optimize.minimize(
            fun,
            [3.4, 0],
            method=brink.scipy_method,
            jac=True,
            bounds=Bounds(-4.5, 4.5),
            constraints={"type": "eq", "fun": lambda x: x[1] - 1},
            tol=0.1,
            options={"integrality": [True, False], "maxiter": 60, "ftol": 1e-9, "seed": 1},
        )

    assert result.x[0] == 1
    assert 0.9 <= result.x[1] <= 1.1
    assert result.brink.constraints["constraint_0"]["margin"] == pytest.approx(0.1 - abs(result.x[1] - 1))
    assert len(fun.points) <= result.nfev <= 60
    assert all(point[0].is_integer() for point in fun.points)


def test_nan_fails_a_point_and_a_function_may_change_its_argument():
    def fun(x):
        value = math.nan if x[0] < 2 else bowl(x)
        x[:] = 1e9
        return value

    result = brink.minimize(fun, [4, 4], constraints={"type": "ineq", "fun": lambda x: 9 - x}, max_evals=400, seed=1)

    assert result.brink.failed > 0
    assert result.fun == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(
    ("fun", "message"), [(bowl, "No feasible point was found."), (lambda x: math.inf, "Every evaluation failed")]
)
def test_a_run_without_a_solution_is_no_success(fun, message):
    result = brink.minimize(fun, bounds=[(0, 1)], constraints={"type": "ineq", "fun": lambda x: x - 3}, max_evals=30)

    assert (result.success, result.status) == (False, 2)
    assert result.message.startswith(message)
    assert result.maxcv >= 2


def test_a_callback_hears_of_each_best_point_and_can_stop_the_run():
    fun = Logged(bowl)
    heard = []

    def callback(intermediate_result):
        heard.append(intermediate_result)
        if len(heard) == 3:
            raise StopIteration

    result = scipy.optimize.minimize(fun, [4, 4], method=brink.scipy_method, callback=callback, options={"seed": 1})

    assert heard[0].fun > heard[1].fun > heard[2].fun == result.fun == bowl(heard[2].x)
    assert (result.status, result.nit, result.nfev) == (99, 3, len(fun.points))


def test_a_plain_callback_gets_the_point():
    points = []

    result = brink.minimize(bowl, [4, 4], callback=points.append, max_evals=30, seed=1)

    assert len(points) == result.nit
    assert np.array_equal(points[-1], result.x)


def test_a_run_file_is_resumed_without_paying_again(capsys):
    fun, limit = Logged(bowl), Logged(lambda x: x - 2)
    problem = {"x0": [4, 4], "constraints": {"type": "ineq", "fun": limit}, "seed": 1, "run": "é #1.brink"}

    brink.minimize(fun, **problem, max_evals=10)
    result = brink.minimize(fun, **problem, max_evals=25)

    assert result.nfev == len(fun.points) == len(limit.points) == 25
    assert "which holds 10 evaluations" in capsys.readouterr().err
    with pytest.raises(brink.InputError, match="has changed"):
        brink.minimize(fun, **problem, bounds=[(0, 9)] * 2)


def test_a_noisy_function_gets_seeds():
    seeds = []

    def fun(x, seed=None):
        seeds.append(seed)
        return bowl(x) + np.random.default_rng(seed).normal(0, 0.1)

    result = brink.minimize(fun, bounds=[(-3, 3)], noisy=True, max_evals=200, seed=1)

    assert result.x == pytest.approx([1], abs=0.3)
    assert result.brink.noise["replicates"] >= 5
    assert None not in seeds


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x0": None}, "x0, bounds or both"),
        ({"x0": [0, math.nan]}, "only finite"),
        ({"bounds": [(0, 1)] * 3}, "bounds has 3 values"),
        ({"bounds": (0, 1)}, "pair for each variable"),
        ({"bounds": [(0, 1), (2, 1)]}, r"bounds of x\[1\]"),
        ({"bounds": [(0.2, 0.8)], "integrality": True}, "No integer"),
        ({"constraints": [{"type": "le", "fun": bowl}]}, r"constraints\[0\] needs a 'type'"),
        ({"constraints": [bowl]}, "must be a dictionary"),
        ({"constraints": LinearConstraint([[1, 2, 3]], 0, 1)}, "2 finite numbers"),
        ({"constraints": NonlinearConstraint(bowl, 0, 1, keep_feasible=True)}, "keep_feasible"),
        ({"constraints": NonlinearConstraint(bowl, [0, 0], 1)}, "must give 2 at every point"),
        ({"max_eval": 5}, "Did you mean 'max_evals'"),
        ({"workers": map}, "'workers' takes a number"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(brink.InputError, match=message):
        brink.minimize(bowl, **{"x0": [0, 0], **arguments})
