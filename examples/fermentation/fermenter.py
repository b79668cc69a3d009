"""A batch fermentation with Monod kinetics, in hours and grams per litre."""
import csv
import json
import sys
from pathlib import Path

SUGAR, END, STEPS = 20.0, 11.0, 100

State = tuple[float, float]


def simulate(times: list[float], growth: float, saturation: float, cell_yield: float, inoculum: float) -> dict[str, object]:
    def slope(state: State, earlier: State = (0, 0), lead: float = 0) -> State:
        cells, sugar = state[0] + lead * earlier[0], max(0, state[1] + lead * earlier[1])
        rate = growth * sugar / (saturation + sugar) * cells
        return rate, -rate / cell_yield

    # The classical Runge-Kutta method, with the same number of steps between any two samples.
    state, now, states = (inoculum, SUGAR), 0.0, {}
    for time in sorted({*times, END}):
        h = (time - now) / STEPS
        for _ in range(STEPS):
            a = slope(state)
            b = slope(state, a, h / 2)
            c = slope(state, b, h / 2)
            d = slope(state, c, h)
            state = (
                state[0] + h * (a[0] + 2 * b[0] + 2 * c[0] + d[0]) / 6,
                state[1] + h * (a[1] + 2 * b[1] + 2 * c[1] + d[1]) / 6,
            )
        states[time], now = state, time
    return {"biomass": [states[time][0] for time in times], "sugar_left": states[END][1]}


with Path(__file__).with_name("samples.csv").open(newline="") as table:
    sampled = [float(row["hours"]) for row in csv.DictReader(table)]
for line in sys.stdin:
    print(json.dumps(simulate(sampled, **json.loads(line))), flush=True)
