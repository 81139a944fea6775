"""What is read out to a crew: one sentence for what changes, and one for how the duty goes on."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import reduce

from app.core.i18n import _
from app.core.i18n.formats import exact_clock, short_day
from app.services.replanning.changes import Change
from app.services.replanning.past import end_of, is_reported, span_of
from solver.crew import Case, Duty, Leg
from solver.crew.dates import on_clock
from solver.crew.trips import train_key

# Nobody takes in more than this on the telephone.
_MOST_MOVES = 2
# A move that begins much sooner than the leg that is dropped is not heard as replacing it.
_INSTEAD_WITHIN = 3600


def when(moment: datetime, today: date) -> str:
    """A time of day, with its date unless that is today."""
    time = exact_clock(on_clock(moment, moment.date()))
    if moment.date() == today:
        return time
    return _("%(time)s on %(day)s", time=time, day=short_day(moment))


def station_name(case: Case, station: str) -> str:
    return (station in case.stations and case.stations[station].name) or station


def script(case: Case, change: Change) -> list[str]:
    return _Script(case, change).sentences()


def _replaces(moves: Sequence[Sequence[Leg]], dropped: Leg) -> bool:
    in_time = span_of(dropped)[0] - span_of(moves[0][0])[0] <= _INSTEAD_WITHIN
    return in_time and all(leg.train != dropped.train for move in moves for leg in move)


class _Script:
    """A date is said only where it is not that of the time before."""

    def __init__(self, case: Case, change: Change) -> None:
        assert case.rules.now
        self.case, self.change, self.day = case, change, case.rules.now.date()
        self.now = case.now_on(change.date)

    def time(self, seconds: int) -> str:
        moment = self.change.at(seconds)
        words, self.day = when(moment, self.day), moment.date()
        return words

    def place(self, station: str) -> str:
        return station_name(self.case, station)

    def sentences(self) -> list[str]:
        change, duty = self.change, self.change.duty
        if duty is None:
            return self._cancelled()
        if change.stranded:
            return [self._stay(duty), _("Wait there until we tell you how you get home.")]
        if not change.differs:
            return [_("Nothing more changes: carry on as on your card.")]
        if not (change.added or change.rejoins or change.moves_clock_in):
            return [self._leave_out(), self._last_words(duty)]
        moves = self._moves(change.added)
        told = [move for move in moves[:_MOST_MOVES] if move[0].day == moves[0][0].day]
        first = self._opening(duty, told)
        if len(moves) > len(told):
            return [first, _("The rest is on your new card: %(end)s.", end=self._ending(duty))]
        if leg := change.rejoins:
            onward = _("Then carry on as on your card, with %(leg)s.", leg=self._leg(leg))
            return [first, onward]
        return [first, self._last_words(duty)]

    def _cancelled(self) -> list[str]:
        known = self.change.subject
        if known.clock_in <= self.now:
            return [_("Your duty is cancelled, and there is no other work for you.")]
        time = self.time(known.clock_in)
        return [_("Your duty from %(time)s is cancelled.", time=time), _("Do not come in for it.")]

    def _stay(self, duty: Duty) -> str:
        station = self.place(duty.legs[-1].destination)
        leg = self.change.aboard
        if leg and leg.activity in ("drive", "ride") and not is_reported(duty.legs[-1]):
            values = {"train": leg.train, "time": self.time(span_of(leg)[1]), "station": station}
            return _("When %(train)s reaches %(station)s at %(time)s, go no further.", **values)
        return _("Stay at %(station)s, and take no more trains.", station=station)

    def _gets_off(self) -> Leg | None:
        """The train that it is on, if it expects to stay on it and now does not."""
        leg, dropped = self.change.aboard, self.change.dropped
        if not (leg and dropped and leg.activity != "transfer"):
            return None
        stays = any(one.train == leg.train for one in self.change.added[:1])
        return leg if dropped[0].train == leg.train and not stays else None

    def _is_too_late(self, leg: Leg) -> bool:
        """It has left while the call was waiting to be made."""
        return self.change.owed and span_of(leg)[0] < self.now

    def _leave_out(self) -> str:
        if leg := self._gets_off():
            station = self.place(leg.destination)
            return _("Leave %(train)s at %(station)s.", train=leg.train, station=station)
        if not (avoidable := [leg for leg in self.change.dropped if not self._is_too_late(leg)]):
            return _("Your duty has changed.")
        first, *others = avoidable
        if others and self.change.rejoins:
            values = {"leg": self._leg(first), "last": self._leg(others[-1])}
            return _("Leave out everything from %(leg)s up to and including %(last)s.", **values)
        if others:
            return _("Do not take %(leg)s, or anything after it.", leg=self._leg(first))
        return _("Do not take %(leg)s.", leg=self._leg(first))

    def _opening(self, duty: Duty, moves: Sequence[Sequence[Leg]]) -> str:
        change = self.change
        if change.moves_clock_in:
            return self._clock_in(duty, moves)
        if not moves:
            return self._leave_out()
        if leg := self._gets_off():
            values = {"train": leg.train, "station": self.place(leg.destination)}
            said = self._said(moves)
            return _("Leave %(train)s at %(station)s, and %(moves)s.", moves=said, **values)
        if not change.dropped and not change.follows:
            return _("You have extra work: %(moves)s.", moves=self._said(moves))
        gone = change.dropped[0] if change.dropped else None
        if gone and not self._is_too_late(gone) and _replaces(moves, gone):
            old = self._leg(gone)
            return _("Instead of %(leg)s, %(moves)s.", leg=old, moves=self._said(moves))
        if change.follows:
            last = self._leg(change.follows)
            return _("After %(leg)s, %(moves)s.", leg=last, moves=self._said(moves))
        return _("Your duty changes: %(moves)s.", moves=self._said(moves))

    def _clock_in(self, duty: Duty, moves: Sequence[Sequence[Leg]]) -> str:
        known, station = self.change.known, self.place(duty.legs[0].origin)
        values = {"time": self.time(duty.clock_in), "station": station}
        if not known:
            values["moves"] = self._said(moves)
            return _("We need you: clock in at %(station)s at %(time)s, and %(moves)s.", **values)
        if known.clock_in <= self.now and moves:
            self.day = self.change.at(self.now).date()
            return _("Your duty changes: %(moves)s.", moves=self._said(moves))
        values["old"] = self.time(known.clock_in)
        if not moves:
            return _("Clock in at %(station)s at %(time)s instead of %(old)s.", **values)
        values["moves"] = self._said(moves)
        return _("Clock in at %(station)s at %(time)s instead of %(old)s, and %(moves)s.", **values)

    def _last_words(self, duty: Duty) -> str:
        if end_of(duty) <= self.now:
            station = self.place(duty.legs[-1].destination)
            return _("Your work is done: clock out at %(station)s now.", station=station)
        return _("That is all: %(end)s.", end=self._ending(duty))

    def _ending(self, duty: Duty) -> str:
        station = self.place(duty.legs[-1].destination)
        values = {"time": self.time(end_of(duty)), "station": station}
        worked = self.case.worked.get(duty.key)
        if duty.kind == "overnight" and not (worked and worked.legs[-1].day == 2):
            bed = self.place(next(leg.origin for leg in duty.legs if leg.day == 2))
            values["bed"] = bed
            return _("you sleep at %(bed)s, and clock out at %(station)s at %(time)s", **values)
        return _("you clock out at %(station)s at %(time)s", **values)

    def _leg(self, leg: Leg) -> str:
        values = {"train": leg.train, "time": self.time(span_of(leg)[0])}
        if leg.activity == "transfer":
            return _("the %(train)s at %(time)s", **values)
        if leg.activity == "standby":
            return _("the standby from %(time)s", time=values["time"])
        return _("%(train)s at %(time)s", **values)

    def _moves(self, legs: Sequence[Leg]) -> list[list[Leg]]:
        """Driving on with one vehicle is a single move, whatever numbers its trains have."""

        def vehicle(leg: Leg) -> object:
            train = self.case.trains.get(train_key(leg, self.change.date))
            return leg.activity == "drive" and train and train.vehicle

        moves: list[list[Leg]] = []
        # After a longer wait it may be the same vehicle again, back from another crew's trip.
        pause = self.case.depot_of(self.change.subject).rules.min_break
        for last, leg in zip((None, *legs), legs, strict=False):
            same = last and vehicle(leg) and vehicle(leg) == vehicle(last)
            if last and same and leg.start - last.end < pause:
                moves[-1].append(leg)
            else:
                moves.append([leg])
        return moves

    def _said(self, moves: Sequence[Sequence[Leg]]) -> str:
        def then(first: str, second: str) -> str:
            return _("%(first)s, then %(second)s", first=first, second=second)

        return reduce(then, [self._move(move) for move in moves])

    def _move(self, legs: Sequence[Leg]) -> str:
        first, last = legs[0], legs[-1]
        values = {"origin": self.place(first.origin), "time": self.time(span_of(first)[0])}
        if first.activity == "standby":
            end = self.time(span_of(last)[1])
            return _("stand by at %(origin)s from %(time)s to %(end)s", end=end, **values)
        values |= {"train": first.train, "station": self.place(last.destination)}
        if first.activity == "transfer":
            return _("go by %(train)s from %(origin)s at %(time)s to %(station)s", **values)
        if first.activity == "ride":
            return _("ride %(train)s from %(origin)s at %(time)s to %(station)s", **values)
        if len(legs) == 1:
            return _("drive %(train)s from %(origin)s at %(time)s to %(station)s", **values)
        return _(
            "drive %(train)s from %(origin)s at %(time)s and stay with that vehicle until it "
            "reaches %(station)s at %(end)s",
            end=self.time(span_of(last)[1]),
            **values,
        )
