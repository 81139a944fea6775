"""Random limits for a small case, with amounts taken from its own duties so that they bind."""

from solver import crew
from solver.crew.checking.measures import MEASURES, Unit
from solver.crew.limits import SIGNS, Condition, Limit

_PENALTIES = {
    Unit.MINUTES: (0.001, 0.01, 0.05, 1),
    Unit.CLOCK: (0.001, 0.01, 0.05),
    Unit.KM: (0.005, 0.05, 1),
    Unit.COUNT: (0.02, 0.3, 1.5, 120),
}


class LimitDrawer:
    """`legal` are the case's duties, and `favoured` those of its best plan, to aim limits at."""

    def __init__(self, rng, case, legal, favoured):
        self.rng, self.case = rng, case
        sample = [*rng.sample(legal, min(len(legal), 25)), *favoured]
        self.measured = {duty: crew.measure_duty(case, duty) for duty in sample}
        self.favoured = list(favoured) or sample[:1]

    def varies(self, measure):
        return len(self._values(measure)) > 1

    def draw(self, measure=None, scope=None):
        rng = self.rng
        measure = measure or self._some_measure()
        scope = scope or rng.choices(("duty", "total", "mean", "share"), (5, 2, 2, 2))[0]
        aim = rng.choice(self.favoured)
        depot, kind = rng.choice(("", aim.depot)), rng.choice(("", "", aim.kind))
        when = [self._condition(self._some_measure(), aim) for _ in range(rng.choice((0, 0, 1, 2)))]
        if scope == "share":
            when, measure = [self._condition(measure, aim), *when[1:]], "duties"
        elif measure == "duties":
            scope = "total" if rng.random() < 0.7 or not when else "duty"
        group = [self.measured[d] for d in self.favoured if d.depot == aim.depot]
        least, most = self._ends(measure, scope, self.measured[aim][measure], group)
        # Hard totals with a least are often out of reach, so they are rarer.
        hard = rng.random() < (0.25 if scope == "total" and least else 0.45)
        penalty = None if hard else rng.choice(_PENALTIES[MEASURES[measure].unit])
        return Limit(measure, least, most, tuple(when), scope, depot, kind, penalty)

    def _values(self, measure):
        return sorted({measures[measure] for measures in self.measured.values()})

    def _some_measure(self):
        return self.rng.choice([name for name in MEASURES if self.varies(name)] or ["labour"])

    def _condition(self, measure, aim):
        """Mostly one that holds for the duty aimed at. Its amount is some duty's very own."""
        rng, values = self.rng, self._values(measure)
        every = [Condition(measure, sign, value) for sign in SIGNS for value in values]
        met = [condition for condition in every if condition.holds(self.measured[aim])]
        return rng.choice(met if rng.random() < 0.8 else every)

    def _ends(self, measure, scope, now, group):
        """One end or both, mostly such that the best plan so far misses one."""
        rng, values = self.rng, self._values(measure)
        if scope == "share":
            values, now = [0, 25, 33.3, 50, 75, 100], rng.choice((0, 50, 100, 100))
        elif scope == "total":
            now = sum(measures[measure] for measures in group)
            values = sorted({0, now, *values, *(value + rng.choice(values) for value in values)})
        elif scope == "mean" and MEASURES[measure].unit is Unit.COUNT:
            values = sorted({*values, *(value + 0.5 for value in values)})
        elif measure == "duties":
            values = [0, 1]
        # The nearest amounts leave the most to choose from.
        tighter = [v for v in values if v < now][-2:] + [v for v in values if v > now][:2]
        end = rng.choice(tighter if tighter and rng.random() < 0.9 else values)
        both = rng.random() < 0.2
        if end > now:
            return end, rng.choice([value for value in values if value >= end]) if both else None
        return rng.choice([value for value in values if value <= end]) if both else None, end
