"""The names that people give to railways, basic plans, incidents, phases and cases."""

from collections.abc import Iterable

from app.core.i18n import N_, _
from app.models import Crew, Days
from solver.errors import Fault

LONGEST_NAME = 120
CREWS = {Crew.DRIVERS.value: N_("Drivers"), Crew.CONDUCTORS.value: N_("Conductors")}
DAYS = {
    Days.DAILY.value: N_("Every day"),
    Days.WEEKDAY.value: N_("Weekdays"),
    Days.HOLIDAY.value: N_("Holidays"),
}


def form_fault(label: str, message: str, value: str = "") -> Fault:
    return Fault(_("This form"), message, None, label, value or None)


def name_faults(name: str, taken: Iterable[str] = ()) -> list[Fault]:
    """`taken` are the names that it would be confused with."""
    if not name.strip():
        return [form_fault(_("Name"), _("Give it a name."))]
    if len(name) > LONGEST_NAME:
        message = _("A name may have at most %(most)s characters.", most=LONGEST_NAME)
        return [form_fault(_("Name"), message, name)]
    if name.casefold() in {other.casefold() for other in taken}:
        return [form_fault(_("Name"), _("Another one already has this name."), name)]
    return []
