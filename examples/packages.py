"""Package resolution: one version of each package that is needed, as new as can be."""

import cnfkit


def model(latest, needs, wanted):
    p = cnfkit.Problem()
    version = {name: p.integer(name, 0, last) for name, last in latest.items()}  # 0: left out
    for name, release, other, low, high in needs:
        fits = (low <= version[other]) & (version[other] <= high)
        p.add((version[name] == release).implies(fits), label=f"{name} {release} needs {other}")
    p.add(version[name] > 0 for name in wanted)
    # Each package costs 1, and 1 more for each release that it is behind.
    p.minimize(sum((latest[name] + 1) * (v > 0) - v for name, v in version.items()))
    return p, version


if __name__ == "__main__":
    latest = {"app": 2, "web": 3, "db": 2, "ssl": 3, "log": 1}
    needs = [
        *[("app", 2, "web", 3, 3), ("app", 2, "db", 1, 2), ("app", 1, "web", 1, 2)],
        *[("web", 3, "ssl", 3, 3), ("web", 2, "ssl", 1, 3), ("web", 1, "log", 1, 1)],
        *[("db", 2, "ssl", 1, 2), ("db", 1, "ssl", 2, 2), ("app", 1, "db", 1, 2)],
    ]
    p, version = model(latest, needs, ["app"])
    print("Install:", *(f"{name}=={v}" for name, v in p.solve().model.items() if v))
    print("Settled in any case:", p.forced())
    print("Why not app 2?", *p.explain(assume=version["app"] == 2), sep="\n  ")
