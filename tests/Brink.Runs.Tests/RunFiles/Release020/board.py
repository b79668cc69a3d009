import json
import sys

for line in sys.stdin:
    p = json.loads(line)
    gaps = sum(p["gap"][0]) + sum(p["gap"][1])
    cost = gaps + p["order"][0] + p["shielded"] + p["share"][0]
    print(json.dumps({"id": p["id"], "cost": cost, "heat": 3 - gaps - p["shielded"]}), flush=True)
