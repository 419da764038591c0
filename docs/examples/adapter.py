"""A solver for `policy-oracle audit --layout toolbox`, on the standard library alone."""

import json
import sys


def solve_linear(rows):
    """Gauss-Jordan on [A | b]. I - discount * P has a dominant diagonal, so it needs no pivoting."""
    for k in range(len(rows)):
        rows[k] = pivot = [x / rows[k][k] for x in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                rows[i] = [x - row[k] * y for x, y in zip(row, pivot)]
    return [row[-1] for row in rows]


def policy_iteration(P, R, discount):
    states, actions = range(len(R)), range(len(P))
    policy = [0 for _ in states]
    while True:
        value = solve_linear(
            [[(s == t) - discount * P[a][s][t] for t in states] + [R[s][a]] for s, a in enumerate(policy)]
        )
        before = list(policy)
        for s in states:
            q = [R[s][a] + discount * sum(p * v for p, v in zip(P[a][s], value)) for a in actions]
            if max(q) > q[policy[s]] + 1e-11 * max(1, abs(value[s])):
                policy[s] = q.index(max(q))
        if policy == before:
            return value, policy


for line in sys.stdin:
    problem = json.loads(line)
    value, policy = policy_iteration(problem["P"], problem["R"], problem["discount"])
    print(json.dumps({"value": value, "policy": policy}), flush=True)
