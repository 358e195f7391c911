"""A job shop: each job visits the machines in its own order, and all should end early."""

from itertools import combinations

import cnfkit


def model(jobs, horizon):
    p = cnfkit.Problem()
    steps = {(j, s): step for j, job in enumerate(jobs) for s, step in enumerate(job)}
    start = p.integers("start", 0, horizon, steps)
    end = {key: start[key] + length for key, (_, length) in steps.items()}
    p.add(end[j, s - 1] <= start[j, s] for j, s in steps if s)
    for a, b in combinations(steps, 2):
        if steps[a][0] == steps[b][0]:
            p.add((end[a] <= start[b]) | (end[b] <= start[a]))
    p.minimize(cnfkit.maximum(end[j, len(job) - 1] for j, job in enumerate(jobs)))
    return p, start


if __name__ == "__main__":
    jobs = [
        [("saw", 3), ("drill", 2), ("paint", 2)],
        [("saw", 2), ("paint", 1), ("drill", 4)],
        [("drill", 4), ("paint", 3), ("saw", 1)],
    ]
    p, start = model(jobs, 30)
    best = p.solve(timeout=10)
    print(f"{best.status}: all done at {best.cost}")
    for (job, step), time in best[start].items():
        print(f"job {job}: {jobs[job][step][0]} at {time}")
