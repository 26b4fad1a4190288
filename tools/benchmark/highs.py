"""Solves a JSON instance with HiGHS, and prints the optimum and the seconds that it took."""

import json
import sys
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix, hstack, identity

instance = json.load(sys.stdin)
sets = instance["sets"]
rows = {element: i for i, element in enumerate(dict.fromkeys(e for members in sets.values() for e in members))}
pairs = [(rows[e], column) for column, members in enumerate(sets.values()) for e in members]
covers = coo_matrix((np.ones(len(pairs)), tuple(zip(*pairs))), shape=(len(rows), len(sets)))

# The variables: whether each set is chosen, then how far each element is covered.
weights = [instance.get("weights", {}).get(e, 1) for e in rows]
costs = [instance.get("costs", {}).get(s, 1) if "budget" in instance else 1 for s in sets]
lower = [s in instance.get("include", []) for s in sets] + [0] * len(rows)
upper = [s not in instance.get("exclude", []) for s in sets] + [1] * len(rows)
constraints = [
    LinearConstraint(hstack([-covers, identity(len(rows))]), ub=0),
    LinearConstraint([costs + [0] * len(rows)], ub=instance.get("budget", instance.get("k"))),
]
start = time.perf_counter()
result = milp(
    -np.array([0] * len(sets) + weights, dtype=float),
    integrality=[1] * len(sets) + [0] * len(rows),
    bounds=Bounds(lower, upper),
    constraints=constraints,
    options={"mip_rel_gap": 0},
)
print(-result.fun, time.perf_counter() - start)
