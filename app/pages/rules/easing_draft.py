"""The limits on a phase's form: what it relaxes of each, and what this person did to that."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from app.core.i18n import _
from app.pages.rules import limit_words
from app.services.rules.easing import (
    EASED,
    LIFTED,
    eased,
    easing_of,
    easings_for,
    read_eased,
    with_eased,
)
from app.services.rules.limits import Cells, Limits
from app.web.requests import Submission
from solver.crew import Limit
from solver.crew.reading.limits import cells_of
from solver.errors import BadInputError, Fault

_FIELDS = (*EASED, LIFTED)


@dataclass
class EasingDraft:
    """`edits`, `clashes` and `shown` are as a `LimitDraft`'s, by the id of each `normal` limit."""

    normal: Limits
    saved: Sequence[Cells]
    edits: dict[str, dict[str, str]] = field(default_factory=dict)
    clashes: set[str] = field(default_factory=set)
    shown: list[str] = field(default_factory=list)

    def take(self, posted: Submission) -> None:
        self.shown = [key for key in posted.fields.get("limit", ()) if key in self.normal]
        for key in self.shown:
            typed = {name: posted.text(f"limit-{key}-{name}") for name in _FIELDS}
            was = posted.text(f"limit-{key}-was")
            if _mark(typed) != was:
                self.edits[key] = typed
                if self.mark(key) not in (was, _mark(typed)):
                    self.clashes.add(key)

    def mark(self, key: str) -> str:
        """The form sends this back, to tell what it showed."""
        return _mark(self._stored(key))

    def typed(self, key: str) -> dict[str, str]:
        return self.edits.get(key) or self._stored(key)

    def normally(self, key: str) -> Cells:
        return cells_of(self.normal[key])

    def title(self, key: str) -> str:
        return limit_words.title(self.normal[key])

    def drawn(self, key: str) -> Limit:
        return self.after.get(key) or replace(self.normal[key], least=None, most=None)

    @property
    def lapsed(self) -> int:
        return len(self.saved) - len(easings_for(self.normal, self.saved))

    @cached_property
    def before(self) -> dict[str, Limit]:
        return with_eased(self.normal, self.saved)

    @cached_property
    def after(self) -> dict[str, Limit]:
        return with_eased(self.normal, self.rows)

    @property
    def rows(self) -> list[dict[str, str]]:
        """What saving would store."""
        faulty = self.faults
        given = {
            key: self._stored(key) if key in faulty else self.typed(key) for key in self.normal
        }
        return [
            easing_of(key, self.normal[key], own) for key, own in given.items() if any(own.values())
        ]

    @property
    def faults(self) -> dict[str, list[Fault]]:
        found = {
            key: [f for c in EASED if typed[c] for f in _faults(self.normal[key], c, typed[c])]
            for key, typed in self.edits.items()
            if not typed[LIFTED]
        }
        return {key: faults for key, faults in found.items() if faults}

    def _stored(self, key: str) -> dict[str, str]:
        """Without an end that the limit has since lost, for which the form has no field."""
        easing = easings_for(self.normal, self.saved).get(key, {})
        lost = {end for end in ("min", "max") if not self.normally(key)[end]}
        return {name: "" if name in lost else easing.get(name, "") for name in _FIELDS}


def _faults(limit: Limit, column: str, text: str) -> list[Fault]:
    try:
        read_eased(limit, column, text)
    except BadInputError as error:
        return [replace(fault, table="", row=None) for fault in error.faults]
    if eased(limit, {column: text}) != limit:
        return []
    message = _("relaxes nothing: the normal value is %(value)s", value=cells_of(limit)[column])
    return [Fault("", message, column=column, value=text)]


def _mark(fields: Cells) -> str:
    return json.dumps([fields[name] for name in _FIELDS])
