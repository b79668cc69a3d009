"""A stepped cantilever under a load at its tip, in N, mm, MPa and kg."""
import json
import sys

LOAD, LENGTH, MODULUS, DENSITY = 5000, 600, 210_000, 7.85e-6


def simulate(width, height):
    step = LENGTH / len(height)
    arms = [LENGTH - i * step for i in range(len(height))]
    deflection = sum(
        LOAD * (arm**3 - (arm - step) ** 3) / (3 * MODULUS * width * h**3 / 12) for arm, h in zip(arms, height)
    )
    if deflection > LENGTH / 4:
        return {"error": "the deflection is too large for linear theory"}
    return {
        "mass": DENSITY * width * step * sum(height),
        "deflection": deflection,
        "stress": [6 * LOAD * arm / (width * h**2) for arm, h in zip(arms, height)],
    }


# One line in and one line out. This loop serves both mode = "once" and mode = "stream".
for line in sys.stdin:
    print(json.dumps(simulate(**json.loads(line))), flush=True)
