"""A small CDCL solver, in which one of the usual mistakes can be switched on."""

BUGS = (
    "cuts-to-four",
    "clause-buffer",
    "16-bit-variables",
    "dense-variables",
    "short-queue",
    "strips-tautologies",
    "ignores-unit-clash",
    "lost-watch",
    "short-watch-search",
    "low-backjump",
    "stale-marks",
    "greedy-minimisation",
    "drops-lower-level",
    "deletes-reason",
    "deletes-given",
    "restart-keeps-decision",
)


class Solver:
    def __init__(self, clauses, bug):
        self.bug, self.clauses, self.learned = bug, [], []
        self.watches, self.level, self.reason, self.true = {}, {}, {}, set()
        self.trail, self.starts, self.head, self.seen = [], [], 0, set()
        self.given = [self.parsed(clause) for clause in clauses]
        self.activity = {abs(x): 0.0 for clause in self.given for x in clause}
        self.free, self.step = set(self.activity), 1.0
        self.phase = [False] * (1 + (len if bug == "dense-variables" else max)([0, *self.free]))

    def parsed(self, clause):
        if self.bug == "cuts-to-four":
            clause = clause[:4]
        if self.bug == "clause-buffer" and len(clause) > 64:
            raise BufferError
        if self.bug == "16-bit-variables":
            clause = [x % 2**16 if x > 0 else -(-x % 2**16) for x in clause]
        if self.bug == "strips-tautologies":
            clause = [x for x in clause if -x not in clause]
        return list(dict.fromkeys(clause))

    def assign(self, literal, reason):
        self.true.add(literal)
        self.trail.append(literal)
        self.level[abs(literal)], self.reason[abs(literal)] = len(self.starts), reason
        self.phase[abs(literal)] = literal > 0
        self.free.discard(abs(literal))
        if self.bug == "short-queue" and len(self.trail) - (self.starts or [0])[-1] > 256:
            raise BufferError

    def attach(self, clause):
        for literal in clause[:2]:
            self.watches.setdefault(literal, []).append(clause)

    def propagate(self):
        while self.head < len(self.trail):
            false = -self.trail[self.head]
            self.head += 1
            watching, self.watches[false] = self.watches.get(false, []), []
            for place, clause in enumerate(watching):
                if clause[0] and (conflict := self.visit(clause, false)):
                    if self.bug != "lost-watch":
                        self.watches[false] += watching[place + 1 :]
                    return conflict
        return None

    def visit(self, clause, false):
        if clause[0] == false:
            clause[:2] = clause[1], false
        if clause[0] not in self.true:
            for place in range(
                2, min(len(clause), 16 if self.bug == "short-watch-search" else 9999)
            ):
                if -clause[place] not in self.true:
                    clause[1], clause[place] = clause[place], false
                    self.watches.setdefault(clause[1], []).append(clause)
                    return None
        self.watches[false].append(clause)
        if -clause[0] in self.true:
            return clause
        if clause[0] not in self.true:
            self.assign(clause[0], clause)
        return None

    def analyse(self, clause):
        lower, open_count, place = [], 0, len(self.trail)
        if self.bug != "stale-marks":
            self.seen.clear()
        while True:
            for literal in clause:
                if abs(literal) not in self.seen and self.level[abs(literal)]:
                    self.seen.add(abs(literal))
                    self.activity[abs(literal)] += self.step
                    if self.level[abs(literal)] == len(self.starts):
                        open_count += 1
                    else:
                        lower.append(literal)
            place -= 1
            while abs(self.trail[place]) not in self.seen:
                place -= 1
            if not (open_count := open_count - 1):
                break
            clause = self.reason[abs(self.trail[place])]
        lower = [literal for literal in lower if not self.is_implied(literal)]
        lower.sort(key=lambda literal: -self.level[abs(literal)])
        if self.bug == "stale-marks":
            self.seen = set(map(abs, lower))
        if self.bug == "drops-lower-level" and len(lower) > 5:
            lower.pop()
        return [-self.trail[place], *lower]

    def is_implied(self, literal):
        if (reason := self.reason[abs(literal)]) is None:
            return False
        known = [abs(x) in self.seen or not self.level[abs(x)] for x in reason if x != -literal]
        return any(known) if self.bug == "greedy-minimisation" else all(known)

    def retreat(self, level):
        if level < len(self.starts):
            undone = self.trail[self.starts[level] :]
            del self.trail[self.starts[level] :], self.starts[level:]
            self.true.difference_update(undone)
            self.free.update(map(abs, undone))
            self.head = len(self.trail)

    def restart(self):
        if self.bug == "restart-keeps-decision" and self.starts:
            self.retreat(1)
            self.starts.clear()
            self.level.update(dict.fromkeys(map(abs, self.trail), 0))
        self.retreat(0)

    def forget(self):
        locked = {id(self.reason[abs(x)]) for x in self.trail if self.bug != "deletes-reason"}
        self.learned.sort(key=len, reverse=True)
        doomed = self.learned[: len(self.learned) // 2]
        for clause in self.clauses[-len(doomed) :] if self.bug == "deletes-given" else doomed:
            if id(clause) not in locked:
                # As freed memory does, it now holds no literal.
                clause[:] = [0]
        del self.learned[: len(doomed)]

    def solve(self, budget):
        """The true literals, or None."""
        for clause in self.given:
            if len(clause) > 1:
                self.clauses.append(clause)
                self.attach(clause)
            elif not clause or (-clause[0] in self.true and self.bug != "ignores-unit-clash"):
                return None
            elif self.true.isdisjoint((clause[0], -clause[0])):
                self.assign(clause[0], None)
        conflicts = 0
        while True:
            budget.require_time()
            if conflict := self.propagate():
                if not self.starts:
                    return None
                clause = self.analyse(conflict)
                blamed = clause[-1:] if self.bug == "low-backjump" else clause[1:2]
                self.retreat(self.level[abs(blamed[0])] if clause[1:] else 0)
                self.assign(clause[0], clause)
                if clause[1:]:
                    self.learned.append(clause)
                    self.attach(clause)
                conflicts, self.step = conflicts + 1, min(self.step * 1.05, 1e200)
            elif conflicts >= 100:
                conflicts = 0
                self.restart()
            elif len(self.learned) > 100 + len(self.clauses) // 3:
                self.forget()
            elif self.free:
                variable = max(self.free, key=self.activity.__getitem__)
                self.starts.append(len(self.trail))
                self.assign(variable if self.phase[variable] else -variable, None)
            else:
                return self.trail
