"""Pairings and crews, as things to comment on."""

import json
from collections.abc import Iterator
from hashlib import sha256

from app.models import StoredPlan
from app.services.pairings.schedule import Schedule, schedule_of
from app.services.pairings.words import journey
from app.services.plans.subjects import Subject
from solver.pairings import Trip
from solver.pairings.rules import DAY
from solver.pairings.timing import Tour


def leg_key(trip: Trip) -> str:
    return _key(trip.key, trip.end - trip.start, trip.start % DAY)


def pairings(stored: StoredPlan) -> Iterator[Subject]:
    schedule = schedule_of(stored)
    return (_described(schedule, "pairing", name, (tour,)) for name, tour in schedule.tours.items())


def crews(stored: StoredPlan) -> Iterator[Subject]:
    schedule = schedule_of(stored)
    return (_described(schedule, "crew", name, one.tours) for name, one in schedule.rosters.items())


def _described(schedule: Schedule, kind: str, name: str, tours: tuple[Tour, ...]) -> Subject:
    legs = {leg_key(trip): journey(trip, schedule.rules) for tour in tours for trip in tour.trips}
    return Subject(kind, name, _key(kind, *legs), tours[0].depot, legs)


def _key(*parts: object) -> str:
    return sha256(json.dumps(parts).encode()).hexdigest()[:16]
