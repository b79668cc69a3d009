"""An (s, S) inventory with exponential demand, random lead times and lost sales."""
import json
import random
import sys
from collections import defaultdict

DAYS, MEAN_DEMAND, LEAD_DAYS = 1000, 100.0, (2, 6)
HOLDING_COST, ORDER_COST = 0.2, 200.0


def simulate(s: float, q: float, rng: int) -> dict[str, float]:
    # Every day takes the same two numbers, whether or not it has an order. So two policies with one seed meet the same days.
    source = random.Random(rng)
    arrivals: defaultdict[int, float] = defaultdict(float)
    stock = position = s + q
    cost = demanded = sold = 0.0
    for day in range(DAYS):
        demand, lead = source.expovariate(1 / MEAN_DEMAND), source.randint(*LEAD_DAYS)
        stock += arrivals.pop(day, 0.0)
        sale = min(demand, stock)
        stock, position = stock - sale, position - sale
        demanded, sold = demanded + demand, sold + sale
        cost += HOLDING_COST * stock
        if position < s:
            arrivals[day + lead] += s + q - position
            position = s + q
            cost += ORDER_COST
    return {"cost": cost / DAYS, "fill": sold / demanded}


for line in sys.stdin:
    print(json.dumps(simulate(**json.loads(line))), flush=True)
