"""The models of examples/, as a user of CPMpy would write them."""

from itertools import combinations

import cpmpy as cp

SHIFTS = "early", "late", "night"


def rota(staff, days, needed, most, wishes):
    m = cp.Model()
    on = cp.boolvar(shape=(len(staff), days, len(SHIFTS)), name="on")
    for day in range(days):
        for shift, count in needed.items():
            m += cp.sum(on[:, day, SHIFTS.index(shift)]) == count
    for n in range(len(staff)):
        m += cp.sum(on[n]) <= most
        for day in range(days):
            m += cp.sum(on[n, day]) <= 1
            m += cp.sum(on[n, day : day + 6]) <= 5
        for day in range(1, days):
            m += ~(on[n, day - 1, 2] & on[n, day, 0])
    cells = [on[staff.index(name), day, SHIFTS.index(shift)] for name, day, shift, *_ in wishes]
    m.minimize(cp.sum(w[4] * (~x if w[3] else x) for x, w in zip(cells, wishes, strict=True)))
    return m, on


def killer_sudoku(cages):
    m = cp.Model()
    cell = cp.intvar(1, 9, shape=(9, 9), name="cell")
    for i in range(9):
        top, left = i // 3 * 3, i % 3 * 3
        for house in (cell[i, :], cell[:, i], cell[top : top + 3, left : left + 3]):
            m += cp.AllDifferent(house)
    for total, places in cages:
        inside = [cell[place] for place in places]
        m += [cp.sum(inside) == total, cp.AllDifferent(inside)]
    return m, cell


def packages(latest, needs, wanted):
    m = cp.Model()
    version = {name: cp.intvar(0, last, name=name) for name, last in latest.items()}
    for name, release, other, low, high in needs:
        fits = (low <= version[other]) & (version[other] <= high)
        m += (version[name] == release).implies(fits)
    m += [version[name] > 0 for name in wanted]
    m.minimize(cp.sum((latest[name] + 1) * (v > 0) - v for name, v in version.items()))
    return m, version


def job_shop(jobs, horizon):
    m = cp.Model()
    steps = {(j, s): step for j, job in enumerate(jobs) for s, step in enumerate(job)}
    start = {key: cp.intvar(0, horizon, name=f"start{key}") for key in steps}
    end = {key: start[key] + length for key, (_, length) in steps.items()}
    m += [end[j, s - 1] <= start[j, s] for j, s in steps if s]
    for a, b in combinations(steps, 2):
        if steps[a][0] == steps[b][0]:
            m += (end[a] <= start[b]) | (end[b] <= start[a])
    m.minimize(cp.max([end[j, len(job) - 1] for j, job in enumerate(jobs)]))
    return m, start


def bin_packing(sizes, capacity, bins):
    m = cp.Model()
    put, used = cp.boolvar(shape=(len(sizes), bins)), cp.boolvar(shape=bins)
    m += [cp.sum(put[item]) == 1 for item in range(len(sizes))]
    for b in range(bins):
        m += cp.sum(sizes * put[:, b]) <= capacity * used[b]
    m += [used[b].implies(used[b - 1]) for b in range(1, bins)]
    m.minimize(cp.sum(used))
    return m, put
