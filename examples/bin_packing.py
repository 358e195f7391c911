"""Bin packing: as few bins as will hold all the items."""

import cnfkit


def model(sizes, capacity, bins):
    p = cnfkit.Problem()
    put, used = p.booleans("put", len(sizes), bins), p.booleans("used", bins)
    p.add(sum(put[item]) == 1 for item in range(len(sizes)))
    for b in range(bins):
        p.add(sum(size * x for size, x in zip(sizes, put[:, b], strict=True)) <= capacity * used[b])
    p.add(used[b].implies(used[b - 1]) for b in range(1, bins))
    p.minimize(sum(used))
    return p, put


if __name__ == "__main__":
    sizes = [48, 30, 19, 36, 36, 27, 42, 42, 36, 24, 30]
    p, put = model(sizes, 100, 6)
    best = p.solve()
    print(f"{best.status}: {best.cost} bins")
    for b in range(best.cost):
        print(*(sizes[item] for item, is_in in best[put[:, b]].items() if is_in))
