"""The form that records absences, as it was typed."""

from collections.abc import Sequence
from datetime import date, time

from pydantic import BaseModel

from app.core.i18n import _
from app.core.i18n.formats import listed
from app.models import CrewMember, Why
from app.services.rosters.absences import DateError, Spell
from app.services.rosters.pasted import Finder
from solver.crew.case import DAY
from solver.tables.cells import CellError, parse_clock, parse_date

_MOST_NAMED = 30


class AbsenceForm(BaseModel):
    numbers: str = ""
    member: list[str] = []
    kind: str = Why.SICK
    first_day: str = ""
    from_time: str = ""
    last_day: str = ""
    errors: dict[str, str] = {}

    def people(self, members: Sequence[CrewMember]) -> list[CrewMember]:
        found, ticked = Finder(members).read(self.numbers), set(self.member)
        chosen = [member for member in members if str(member.id) in ticked]
        said = []
        if found.unknown:
            said.append(_("No crew member has the number %(words)s.", words=_some(found.unknown)))
        if found.shared:
            words = _some(found.shared)
            said.append(_("Several people answer to %(words)s. Choose from the list.", words=words))
        if len(chosen) < len(ticked):
            said.append(_("Someone whom you chose is no longer a crew member."))
        if not (said or found.members or chosen):
            said.append(_("Give at least one number, or choose someone from the list."))
        if said:
            self.errors["numbers"] = " ".join(said)
        return [*found.members, *chosen]

    def spell(self) -> Spell | None:
        """None if any field has an error."""
        if self.kind not in set(Why):
            self.errors["kind"] = _("Choose one from the list.")
        days = {}
        for name in ("first_day", "last_day"):
            try:
                days[name] = read_day(name, getattr(self, name))
            except DateError as error:
                self.errors[name] = str(error)
        moment = self._time()
        if not self.first_day:
            self.errors["first_day"] = _("Give a date such as 2026-09-07.")
        try:
            if (first := days.get("first_day")) and "kind" not in self.errors:
                spell = Spell(Why(self.kind), first, moment, days.get("last_day"))
                return None if self.errors else spell
        except DateError as error:
            self.errors[error.field] = str(error)
        return None

    def _time(self) -> time | None:
        try:
            seconds = parse_clock(self.from_time) if self.from_time else 0
        except CellError:
            seconds = DAY
        if seconds >= DAY:
            self.errors["from_time"] = _("Give a time of day, such as 14:10.")
            return None
        return time(*divmod(seconds // 60, 60)) if seconds >= 60 else None


def read_day(field: str, text: str) -> date | None:
    try:
        return parse_date(text) if text else None
    except CellError:
        raise DateError(field, _("Give a date such as 2026-09-07.")) from None


def _some(words: Sequence[str]) -> str:
    quoted = [f"“{word[:40]}”" for word in words[:_MOST_NAMED]]
    return listed(quoted + ["…"] * (len(words) > _MOST_NAMED))
