"""A staff rota that grants the most wishes, and the reason why a stricter one cannot exist."""

import cnfkit

SHIFTS = "early", "late", "night"


def model(staff, days, needed, most, wishes):
    p = cnfkit.Problem()
    on = p.booleans("on", staff, days, SHIFTS)
    for day in range(days):
        for shift, count in needed.items():
            p.add(sum(on[:, day, shift]) == count, label=f"{count} on the {shift} of day {day}")
    for name in staff:
        p.add(sum(on[name]) <= most, label=f"{name} has at most {most} shifts")
        for day in range(days):
            p.add(sum(on[name, day]) <= 1, label=f"{name} has one shift a day")
            p.add(sum(on[name, day : day + 6]) <= 5, label=f"{name} has a day off in six")
        for day in range(1, days):
            p.add(~(on[name, day - 1, "night"] & on[name, day, "early"]), label="rest after nights")
    for name, day, shift, is_wanted, weight in wishes:
        p.prefer(on[name, day, shift] == is_wanted, weight, label=f"{name}'s wish for day {day}")
    return p, on


if __name__ == "__main__":
    staff = "ann", "bob", "cat", "dan", "eve"
    wishes = [
        ("ann", 0, "night", True, 3),
        ("ann", 1, "early", True, 2),
        ("bob", 6, "late", False, 1),
    ]
    p, on = model(staff, 7, {"early": 1, "late": 1, "night": 1}, 5, wishes)
    best = p.solve()
    for name in staff:
        days = ([s for s in SHIFTS if best[on[name, day, s]]] or ["-"] for day in range(7))
        print(name, *(f"{shift:5}" for [shift] in days))
    print("Not granted:", *best.broken)

    for name in ("ann", "bob", "cat"):
        p.add(~cnfkit.any_of(on[name, 2]), label=f"{name} is on a course on day 2")
    print("With the course, these clash:", *p.explain(), sep="\n  ")
    print("It is enough to drop:", *p.relax(keep=[f"{name} has one shift a day" for name in staff]))
