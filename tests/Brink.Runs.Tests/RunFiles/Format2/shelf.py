import json
import sys

WOODS = {"pine": (0.5, 8), "oak": (0.75, 12), "birch": (0.65, 14)}

for line in sys.stdin:
    p = json.loads(line)
    density, modulus = WOODS[p["wood"]]
    print(json.dumps({"mass": density * p["depth"], "sag": 200000 / (modulus * p["depth"] ** 3)}), flush=True)
