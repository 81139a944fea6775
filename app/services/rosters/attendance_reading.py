"""The cells of an uploaded attendance table."""

import re
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from app.core.i18n import _
from app.models import CrewMember
from app.services.rosters.assignable import Assignable
from app.services.rosters.book import Post
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.directory import (
    Directory,
    Person,
    is_same_name,
    is_total,
    loose_number,
    person_of,
)
from app.services.rosters.entries import UNKNOWN, Entry, Mark, is_blank
from app.services.rosters.layouts import ATTENDANCE
from app.services.rosters.reading import parse_day, short_text
from solver.tables.reader import Reader, Row
from solver.tables.spelling.dates import readings
from solver.tables.spelling.words import plain

Cells = dict[tuple[Person, date], Entry | None]
# By crew member's id.
_Stored = Mapping[tuple[int, date], Entry]


@dataclass
class AttendanceReading:
    """`others` are the other depots' crew members, of whose rows only this depot's part counts.

    `borrowed` are the ids of those among them who have ever been at its disposal.
    `new` are the people whom only this table brings. `rested` are the blanks that are days off,
    and `elsewhere` the cells that were left to the roster of a borrowed person.
    """

    roster_id: int
    directory: Directory
    others: Sequence[CrewMember]
    assignable: Assignable
    borrowed: Container[int]
    cells: Cells = field(default_factory=dict)
    new: list[Person] = field(default_factory=list)
    rested: set[tuple[Person, date]] = field(default_factory=set)
    elsewhere: Cells = field(default_factory=dict)
    _guests: dict[Person, tuple[int, Row]] = field(default_factory=dict)

    def read(self, reader: Reader, stored: Callable[[date, date], _Stored]) -> None:
        """`stored` gives the cells between two dates."""
        people: dict[tuple[str, str], Person | None] = {}
        places: dict[tuple[Person, date], int] = {}
        blanks = set()
        known, first = self.directory.people, not self.directory.people
        for row in reader.rows(ATTENDANCE) or ():
            who = row.text("employee"), row.text("name")
            if is_total(row, known) or not (
                row.text("duty") or who[1] or self.directory.has_like(who[0])
            ):
                continue  # Such as a note beneath a grid.
            if who not in people:
                people[who] = self._person(row, first)
            person, day = people[who], _date(row)
            if not (person and day):
                continue
            if (person, day) in places:
                earlier = places[person, day]
                row.fault("employee", _("already has that date in row %(row)s", row=earlier))
            places.setdefault((person, day), row.number)
            self.cells[person, day] = self._entry(row, person, day)
            if is_blank(row.text("duty")) and self.cells[person, day] is None:
                blanks.add((person, day))
        if dates := [day for _person, day in self.cells]:
            before = stored(min(dates) - ONE_DAY, max(dates))
            self._fill(blanks, before)
            self._leave_to_others(before)

    def home(self, person: Person) -> int:
        return self._guests[person][0] if person in self._guests else self.roster_id

    def _person(self, row: Row, first: bool) -> Person | None:
        """A row may bring one if it names them, or if there is nobody yet."""
        number, name = row.text("employee"), row.text("name")
        own = self.directory.people.get(number)
        if not (own and not self.directory.doubt(own, name)) and (guest := self._guest(row)):
            return guest
        if (person := person_of(row, self.directory)) or not row.ok:
            return person
        # A name that several have, as a placeholder is, points to nobody.
        if len(namesakes := self.directory.called(name)) == 1 and namesakes[0].id:
            message = _(
                "is not a crew member’s number, but the row’s name is that of %(member)s. "
                "Correct it, or add a namesake under Crew members",
                member=namesakes[0].title,
            )
            row.fault("employee", message)
        elif not (name or first):
            row.fault(
                "employee", _("is not a crew member of this roster. To add them, give a name")
            )
        self.new.append(Person(short_text(row, "employee"), short_text(row, "name")))
        self.directory.add(self.new[-1])
        return self.new[-1]

    def _guest(self, row: Row) -> Person | None:
        """By number and name, or by number alone if they are lent here."""
        number, name = loose_number(row.text("employee")), row.text("name")
        for member in self._others_numbered.get(number, ()):
            unrivalled = not (name and member.name) and not self.directory.has_like(
                row.text("employee")
            )
            if is_same_name(name, member.name) or (unrivalled and member.id in self.borrowed):
                person = Person(member.number, member.name, member.id)
                self._guests.setdefault(person, (member.roster_id, row))
                return person
        return None

    @cached_property
    def _others_numbered(self) -> dict[str, list[CrewMember]]:
        found: dict[str, list[CrewMember]] = {}
        for member in self.others:
            found.setdefault(loose_number(member.number), []).append(member)
        return found

    def _entry(self, row: Row, person: Person, day: date) -> Entry | None:
        text, place = row.text("duty"), (person.id, self.home(person), day)
        if (is_blank(text) or plain(text) == UNKNOWN) and text not in self.assignable.duties(
            *place
        ):
            return None
        return row.get("duty", lambda text: self.assignable.read(text, *place), None)

    def _evening(self, person: Person, day: date, stored: _Stored) -> Post | None:
        """Whose overnight duty ends on this date, if one does."""
        eve, home = day - ONE_DAY, self.home(person)
        entry = self.cells.get((person, eve), stored.get((person.id, eve)))
        return self.assignable.night_at(entry, person.id, home, eve)

    def _fill(self, blanks: set[tuple[Person, date]], stored: _Stored) -> None:
        """A blank is a second day after an overnight duty, and else a day off."""
        for person, day in blanks:
            if self._evening(person, day, stored):
                self.cells[person, day] = Entry(Mark.SECOND)
            else:
                self.cells[person, day] = Entry(Mark.OFF)
                self.rested.add((person, day))

    def _leave_to_others(self, stored: _Stored) -> None:
        """Each depot speaks only for the dates on which a person is at its disposal.

        At home, that matters only for blanks: a depot's own table leaves a loan's dates empty.
        """
        theirs = [key for key in self.cells if not self._is_ours(*key, stored)]
        for key in theirs:
            entry = self.cells.pop(key)
            if key in self.rested:
                self.rested.remove(key)
            elif entry and entry != stored.get((key[0].id, key[1])):
                self.elsewhere[key] = entry
        counted = {person for person, _day in self.cells}
        for person, (home, row) in self._guests.items():
            if person not in counted and person.id not in self.borrowed:
                message = _(
                    "is a crew member of depot %(depot)s. Lend them to this one, "
                    "or add them under Crew members if they have moved",
                    depot=self.assignable.posts[home].depot,
                )
                row.fault("employee", message)

    def _is_ours(self, person: Person, day: date, stored: _Stored) -> bool:
        home, entry = self.home(person), self.cells[person, day]
        guest = person in self._guests
        if not guest and (person, day) not in self.rested:
            return True
        if entry == Entry(Mark.SECOND) and (post := self._evening(person, day, stored)):
            return post.roster_id == self.roster_id
        if host := self.assignable.host(person.id, day):
            return host.roster_id == self.roster_id
        duties = self.assignable.duties(person.id, home, day)
        was = stored.get((person.id, day))
        post = next((duties[e.duty] for e in (entry, was) if e and e.duty in duties), None)
        return post.roster_id == self.roster_id if post else not guest


def _date(row: Row) -> date | None:
    """A grid may have 31 columns, whatever the month."""
    text = row.text("date")
    if (
        re.fullmatch("[0-9]{4}-(0[1-9]|1[0-2])-[0-9]{2}", text)
        and not readings(text)
        and readings(f"{text[:8]}01")
    ):
        if not is_blank(row.text("duty")):
            row.fault("duty", _("is on a day that the chosen month does not have"))
        return None
    return row.need("date", parse_day, None)
