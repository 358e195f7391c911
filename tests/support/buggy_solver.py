"""A small DPLL solver with a planted bug: `buggy_solver.py BUG FILE`."""

import os
import sys
import time


def assign(clauses, literal):
    return [[x for x in clause if x != -literal] for clause in clauses if literal not in clause]


def dpll(clauses, bug):
    if not clauses:
        return []
    if [] in clauses:
        return None
    present = {literal for clause in clauses for literal in clause}
    units = [clause[0] for clause in clauses if len(clause) == 1]
    pure = sorted(literal for literal in present if -literal not in present)
    if units:
        choices = units[:1]
    elif pure:
        choices = [-pure[0] if bug == "wrong-pure" else pure[0]]
    else:
        if bug == "hangs":
            time.sleep(600)
        choices = [clauses[0][0], -clauses[0][0]][: 1 if bug == "one-branch" else 2]
    for literal in choices:
        rest = dpll(assign(clauses, literal), bug)
        if rest is not None:
            return rest if bug == "forgets-units" and units else [literal, *rest]
    return None


def main(bug, path):
    with open(path) as file:
        clauses = [list(map(int, line.split()[:-1])) for line in file if line[0] not in "cp"]
    if bug == "drops-last":
        clauses = clauses[:-1]
    if bug == "ignores-empty":
        clauses = [clause for clause in clauses if clause]
    if bug == "only-three":
        clauses = [clause[:3] for clause in clauses]
    if bug == "drops-repeats":
        clauses = [c for c in clauses if len(set(c)) == len(c)]
    if bug == "crashes" and any(-x in clause for clause in clauses for x in clause):
        os.abort()
    if bug == "raises":
        max(map(len, clauses))
    model = dpll(clauses, bug)
    if model and bug == "flips":
        model[0] = -model[0]
    if model is None:
        print("no" if bug == "mumbles" else "s UNSATISFIABLE")
    else:
        print("s SATISFIABLE\nv", *model, 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
