import json
import sys

for line in sys.stdin:
    p = json.loads(line)
    draw = p["rng"] % 1000 / 1000 - 0.5
    print(json.dumps({"cost": p["rate"] + 0.2 * draw, "wait": (1 + 0.2 * draw) / p["rate"]}), flush=True)
