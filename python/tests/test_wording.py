import random

import pytest

import brink
from brink._wording import in_keywords


def bowl(x):
    return (x[0] - 1) ** 2


def test_an_error_names_the_keyword():
    with pytest.raises(brink.InputError, match=r"^max_evals: '-1' is not"):
        brink.minimize(bowl, [0], max_evals=-1)


def test_a_switch_takes_only_a_truth_value():
    with pytest.raises(brink.InputError, match="'noisy' takes true or false"):
        brink.minimize(bowl, [0], noisy="yes")


def test_advice_can_be_pasted_into_the_call():
    brink.minimize(bowl, bounds=[(0, 5)], max_evals=5, run="my run.brink")

    with pytest.raises(brink.InputError, match=r"solve with reuse='my run\.brink'\.$"):
        brink.minimize(bowl, bounds=[(0, 6)], run="my run.brink")


def test_a_warning_of_the_result_names_the_keyword():
    errors = random.Random(1)

    result = brink.minimize(lambda x: bowl(x) + errors.random(), bounds=[(0, 5)], max_evals=200, seed=1)

    assert "with noisy=True," in result.message


@pytest.mark.parametrize(
    "message",
    [
        "Go on with brink resume beam.brink --max-evals 600.",
        "Write its table with 'brink show --front', and add a column.",
        "There is no run file '--seed'.",
        "The simulator refused --seeds and --mesh.",
        "The simulator has never answered.\ncommand  solver --seed 3",
    ],
)
def test_commands_and_the_users_own_text_keep_their_flags(message):
    assert in_keywords(message) == message
