"""Which duties get a card."""

from collections.abc import Iterable

from app.core.errors import found
from app.services.publishing.edition import Edition
from solver.crew import Duty


def duties_named(edition: Edition, names: Iterable[str]) -> list[Duty]:
    """By key or, on the edition's dates, by name. Each must be found."""
    shown = edition.shown
    dated = [d for d in edition.for_depot("").duties if shown.frozen.settles(d.date)]
    chosen: list[Duty] = []
    for name in names:
        own = [shown.duties[name]] if name in shown.duties else [d for d in dated if d.name == name]
        chosen += found(own if own and shown.frozen.settles(own[0].date) else None)
    return list(dict.fromkeys(chosen))


def duties_to_hand_out(edition: Edition, only_changed: bool) -> list[Duty]:
    """One that is closed and as it was gets a card only if its date is asked for."""
    shown, frozen = edition.shown, edition.shown.frozen
    over = set() if edition.date else shown.closed - shown.stranded - shown.changed
    if not frozen.from_now:
        # A span takes its eve over from the plan before, and that date may be yet to come.
        over = {key for key in over if not frozen.is_in_a_phase(shown.duties[key].date)}
    wanted = shown.changed | shown.stranded if only_changed else shown.duties
    own = (duty for duty in edition.duties if shown.frozen.settles(duty.date))
    return [duty for duty in own if duty.key in wanted and duty.key not in over]
