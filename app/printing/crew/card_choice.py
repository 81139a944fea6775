"""Which duties get a card."""

from collections.abc import Iterable

from app.core.errors import found
from app.services.publishing.edition import Edition
from solver.crew import Duty


def duties_named(edition: Edition, names: Iterable[str]) -> list[Duty]:
    """By key or, on the edition's dates, by name. Each must be found."""
    shown, dated = edition.shown, edition.for_depot("").duties
    chosen: list[Duty] = []
    for name in names:
        own = [shown.duties[name]] if name in shown.duties else [d for d in dated if d.name == name]
        chosen += found(own or None)
    return list(dict.fromkeys(chosen))


def duties_to_hand_out(edition: Edition, only_changed: bool) -> list[Duty]:
    """A duty that is over, with its crew at home, gets a card only if its date is asked for."""
    shown = edition.shown
    over = () if edition.date else shown.closed - shown.stranded - shown.changed
    wanted = shown.changed | shown.stranded if only_changed else shown.duties
    return [duty for duty in edition.duties if duty.key in wanted and duty.key not in over]
