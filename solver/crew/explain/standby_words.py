"""A crew takes a standby turn, and does not drive it, so a turn has sentences of its own."""

import re
from typing import Any

from solver.crew.case import Trip
from solver.messages import as_json, msg, of_json

# Each stands in for the sentence that has these words instead. The blanks only fill placeholders.
_OF_TRIPS = {"take": "drive", "takes": "drives", "took": "drove", "turn": "trip"}
_SENTENCES = (
    msg("The search was cut short before it placed this turn. A longer run may cover it."),
    msg("No legal duty can take it: {rule} stands in the way.", ""),
    msg("No legal duty can take it: the nearest found breaks {rules}.", ""),
    msg("{crew} could then take it, but other trips might lose their driver.", ""),
    msg("{crew} can then take it.", ""),
    msg("No legal duty can take it. Time ran out before the cause was found."),
    msg("No duty that takes it can keep all the labour rules."),
    msg("{crew} could take it, but for {things}.", "", ""),
    msg("The crews have run out: only unavailable ones could take it, such as {crew}.", ""),
    msg("Locks hold back every crew that could take it, such as {crew}{see}.", "", ""),
    msg("Basic duty {duty} could take it, but for {rule}.", "", ""),
    msg("A duty at depot {depot} from {start} to {end} could take it.", "", "", ""),
    msg("No legal duty can take it, even with every crew free at any hour."),
    msg("No legal duty can take it."),
    msg(
        "No legal duty can take it. Duty {duty} has begun and could get to it, but would then be "
        "past {limit}.",
        "",
        "",
    ),
    msg("A legal duty could take it. Time ran out before it was found why none does."),
    msg("If {crew} took it, then {facts}.", "", ""),
    msg(
        "A free crew, such as {crew}, could take it only by taking over a trip from "
        "another duty{example}.",
        "",
        "",
    ),
    msg(
        "The crews have run out: {crew} could take it, but depot {depot} has used "
        "{days} of its {rule}.",
        "",
        "",
        "",
        "",
    ),
    msg(
        "The crews have run out: every available crew that could take it, such as "
        "{duties}, has other work{remark}.",
        "",
        "",
    ),
    msg("The search ended before it placed this turn: {crew} could take it.", ""),
)
FOR_TURNS = {
    re.sub(r"\w+", lambda word: _OF_TRIPS.get(word[0], word[0]), each.template): each.template
    for each in _SENTENCES
}


def worded_for(trip: Trip, text: str) -> str:
    return str(of_json(_reworded(as_json(text)))) if trip.standby else text


def _reworded(data: Any) -> Any:
    """A message is kept as its template and then its values, which may be messages too."""
    if not isinstance(data, dict):
        return data
    return {
        key: [FOR_TURNS.get(template, template), *map(_reworded, values)]
        for key, (template, *values) in data.items()
    }
