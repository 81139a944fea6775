"""A drafted closure: what is stored, and the timetable and transfers that follow from it."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, astuple, dataclass
from functools import cached_property
from typing import Any

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import N_, _
from app.core.i18n.formats import listed
from app.core.tables import digest_of, only, records
from app.models import Phase, StoredDraft, TimetableVersion, User
from app.services.audit.log import record
from app.services.incidents import conditions, distances
from app.services.incidents.assembly import phase_tables
from app.services.incidents.timetables import add_timetable
from app.services.railways.assembly import network_and_rules
from app.services.railways.naming import form_fault
from solver import crew
from solver.crew.closure import Draft, TrainEdit
from solver.crew.closure.track import Pair, Track, pair
from solver.crew.closure.transfers import DraftTransfer, transfers_table
from solver.crew.gtfs.links import Link, read_links, timetable_table
from solver.crew.reading.network import TRANSFERS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import BadInputError
from solver.tables import Tables, from_json, make_table

_NAMED_IN_A_NOTE = 8


@dataclass(frozen=True)
class Basis:
    """The basic timetable that a draft starts from."""

    case: crew.Case
    track: Track
    links: dict[str, Link]


_bases: Recent[Basis] = Recent(3)


def basis_of(session: Session, phase: Phase) -> Basis:
    tables = network_and_rules(session, phase.railway, phase.relaxed_rules, phase.relaxed_limits)
    tables |= only(from_json(phase.basic_plan.tables), TIMETABLE)

    def read() -> Basis:
        case = crew.read_case(tables)
        return Basis(case, Track(case.trains.values()), read_links(tables))

    return _bases.get(digest_of(tables), read)


def edit_key(phase: Phase) -> str:
    return f"phase {phase.id} closure"


def pairs(stored: Iterable[list[str]]) -> list[Pair]:
    return [pair(one, other) for one, other in stored]


class Closure:
    """A stored draft, worked out. Make a new one after a change."""

    def __init__(self, session: Session, phase: Phase, stored: StoredDraft) -> None:
        self.session, self.phase, self.stored = session, phase, stored
        self.basis = basis = basis_of(session, phase)
        edits = {name: _train_edit(edit) for name, edit in stored.edits.items()}
        self.draft = Draft(basis.case, pairs(stored.closed), stored.turning, edits, basis.track)

    @cached_property
    def extra_transfers(self) -> list[dict[str, str]]:
        """The phase's own, but for those that this draft put there."""
        given = self.stored.adopted_transfers
        rows = conditions.extra_transfers(self.phase)
        return [row for row in rows if not any(way.items() <= row.items() for way in given)]

    @cached_property
    def proposals(self) -> list[DraftTransfer]:
        known = {pair(row["from"], row["to"]) for row in self.extra_transfers}
        return [t for t in self.draft.proposed_transfers if t.ends not in known]

    @cached_property
    def transfers(self) -> list[DraftTransfer]:
        entered = [DraftTransfer(**transfer) for transfer in self.stored.transfers]
        settled = {transfer.ends for transfer in entered}.union(pairs(self.stored.declined))
        return [*entered, *(t for t in self.proposals if t.ends not in settled)]

    @cached_property
    def standby(self) -> Tables:
        """The basic plan's turns, unless the phase has been given its own, even none."""
        if STANDBY.name in self.phase.tables:
            return {}
        return only(from_json(self.phase.basic_plan.tables), STANDBY)

    def tables(self, permanent: Iterable[Mapping[str, str]] = ()) -> Tables:
        """The timetable with what it brings, and the phase's transfers after `permanent` ones."""
        drafted = transfers_table(self.transfers)
        others = (*permanent, *self.extra_transfers)
        rows = [*([row.get(c, "") for c in drafted.columns] for row in others), *drafted.rows]
        return {
            TIMETABLE.name: timetable_table(self.draft.trains.values(), self.basis.links),
            TRANSFERS.name: make_table(drafted.source, drafted.columns, rows),
            **distances.distances_table(self.draft.distances),
            **self.standby,
        }

    def whole_case(self) -> Tables:
        permanent = records(from_json(self.phase.railway.tables), TRANSFERS)
        now, drafted = phase_tables(self.session, self.phase), self.tables(permanent)
        return now | drafted | distances.joined(now, drafted)

    def set_train(self, user: User, name: str, edit: TrainEdit | None) -> None:
        """With no `edit`, the train is as drafted again."""
        edits = {other: self.stored.edits[other] for other in self.draft.edits if other != name}
        if edit:
            was, calls = ([astuple(call) for call in each] for each in (edit.was, edit.calls))
            edits[name] = {"source": edit.source, "was": was, "calls": calls}
        self.stored.edits = edits
        self._changed(user, N_("Edited a drafted train"), f"{self.phase.name}: {name}")

    def set_transfers(self, user: User, transfers: Collection[DraftTransfer]) -> None:
        kept = {transfer.ends for transfer in transfers}
        self.stored.transfers = [asdict(one) for one in transfers if not one.estimate]
        self.stored.declined = [list(t.ends) for t in self.proposals if t.ends not in kept]
        self._changed(user, N_("Edited a draft’s transfers"), self.phase.name)

    def adopt(self, user: User) -> TimetableVersion:
        self.require_trains()
        closed, tables = self.draft.closed, self.tables()
        version = add_timetable(self.session, user, self.phase, tables, self._note(), closed)
        # A timetable that comes with no transfers leaves the phase's as they were.
        if self.stored.adopted_transfers and not tables[TRANSFERS.name].rows:
            conditions.save_tables(self.session, user, self.phase, only(tables, TRANSFERS))
        own = {TRANSFERS.name: transfers_table(self.transfers)}
        self.stored.adopted_transfers = records(own, TRANSFERS)
        self.stored.adopted_as = version.number
        return version

    def require_trains(self) -> None:
        if not any(piece.train.type == "train" for piece in self.draft.pieces.values()):
            message = _("No train could run. Open a section, or let trains turn at more stations.")
            raise BadInputError([form_fault(_("Closed sections"), message)])

    def _note(self) -> str:
        def named(sections: list[Pair]) -> str:
            more = ["…"] if len(sections) > _NAMED_IN_A_NOTE else []
            return listed([*map("–".join, sections[:_NAMED_IN_A_NOTE]), *more])

        note = _("Drafted by closing %(sections)s.", sections=named(self.draft.closed))
        if estimates := [transfer.ends for transfer in self.transfers if transfer.estimate]:
            note += " " + _("Estimated transfer times: %(sections)s.", sections=named(estimates))
        return note

    def _changed(self, user: User, action: str, what: str) -> None:
        self.stored.adopted_as = None
        record(self.session, user, action, what, f"{self.phase.path}/closure/draft")


def close_sections(
    session: Session, user: User, phase: Phase, closed: Collection[Pair], turning: Collection[str]
) -> int:
    """Make or remake the draft. Returns how many edits lapsed, as their trains are now others."""
    if not closed:
        raise BadInputError([form_fault(_("Closed sections"), _("Close at least one section."))])
    with session.begin_nested():
        stored = session.get(StoredDraft, phase.id) or StoredDraft(phase_id=phase.id)
        choice = sorted(map(list, closed)), sorted(turning)
        if choice == (stored.closed, stored.turning):
            return 0
        stored.closed, stored.turning = choice
        stored.declined, stored.adopted_as = [], None
        session.add(stored)
        session.flush()
        closure = Closure(session, phase, stored)
        closure.require_trains()
    lapsed = len(stored.edits) - len(closure.draft.edits)
    stored.edits = {name: stored.edits[name] for name in closure.draft.edits}
    record(session, user, N_("Drafted a closure"), phase.name, f"{phase.path}/closure/draft")
    return lapsed


def _train_edit(stored: Mapping[str, Any]) -> TrainEdit:
    was, calls = (tuple(crew.Call(*call) for call in stored[key]) for key in ("was", "calls"))
    return TrainEdit(stored["source"], was, calls)
