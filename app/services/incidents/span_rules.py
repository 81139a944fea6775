"""The rules and limits of a span's case. What a phase relaxes holds on its own dates."""

from collections.abc import Iterator
from datetime import date

from app.core.i18n import _, solver_text
from app.core.tables import Record
from app.models import Phase
from app.services.incidents.outline import Outline
from app.services.railways.lookup import depots_of
from app.services.rules.agreement import Agreement
from app.services.rules.values import Values, in_force, split_key
from solver.crew import RULES
from solver.crew.reading.limits import cells_of
from solver.errors import BadInputError, Fault


class SpanRules:
    """`usual` holds on every date that has no rows of its own."""

    def __init__(self, outline: Outline, normal: Agreement) -> None:
        depots = depots_of(outline.eve.basic.railway)

        def under(phase: Phase | None) -> Agreement:
            own = normal.relaxed(phase.relaxed_rules, phase.relaxed_limits) if phase else normal
            return own.for_depots(depots)

        by_phase = {phase: under(phase) for phase in {None, *(x.phase for x in outline.days)}}
        self._on = {each.day: by_phase[each.phase] for each in outline.days}
        shared = _for_whole_case(by_phase[next(iter(outline.phases), None)].values)
        for phase in outline.phases[1:]:
            _require_alike(phase, _for_whole_case(by_phase[phase].values), shared)
        self.usual = {**by_phase[None].values, **shared}

    def rules_on(self, day: date) -> Iterator[Record]:
        values = self._on[day].values
        for key in dict.fromkeys((*self.usual, *values)):
            rule, depot = split_key(key)
            if RULES[rule].per_depot and values.get(key) != self.usual.get(key):
                yield {"rule": rule, "value": in_force(values, rule, depot).text, "depot": depot}

    def limits_on(self, day: date, whole_day: bool) -> list[Record]:
        """A depot's totals, means and shares mean nothing for a part of its duties."""
        limits = self._on[day].limits.values()
        return [cells_of(limit) for limit in limits if whole_day or limit.scope == "duty"]


def _for_whole_case(values: Values) -> dict[str, str]:
    return {key: text for key, text in values.items() if not RULES[split_key(key)[0]].per_depot}


def _require_alike(phase: Phase, own: Values, shared: Values) -> None:
    for name in sorted({*own, *shared}):
        if in_force(own, name).text != in_force(shared, name).text:
            message = _(
                "It has another value for “%(rule)s” than the phase before, and a plan can have "
                "only one. Plan the two phases one after the other.",
                rule=solver_text(RULES[name].label),
            )
            raise BadInputError([Fault(phase.name, message)])
