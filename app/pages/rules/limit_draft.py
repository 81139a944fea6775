"""The limits on the admin's form: those that are stored, and what this person did to them."""

import json
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from itertools import count, islice

from app.core.i18n import _, solver_text
from app.pages.rules import limit_words
from app.pages.rules.typed_limit import TypedLimit
from app.services.rules.limits import NEW, Limits, shape, to_stored
from app.web.requests import Submission
from solver.crew import MEASURES, Limit
from solver.crew.reading.limits import cells_of
from solver.errors import Fault

# Each shows once the one before it is begun, so that adding a few needs no script.
_SPARE = 3
_ID = re.compile(f"({NEW}|[0-9]{{1,9}}-)[0-9]{{1,6}}")


@dataclass
class LimitDraft:
    """`edits` and `clashes` are as a `Draft`'s, by the id of each limit.

    `shown` has the ids of all that were on the posted form.
    """

    before: Limits
    depots: Collection[str]
    edits: dict[str, TypedLimit] = field(default_factory=dict)
    clashes: set[str] = field(default_factory=set)
    shown: list[str] = field(default_factory=list)

    def take(self, posted: Submission) -> None:
        self.shown = list(filter(_ID.fullmatch, posted.fields.get("limit", ())))
        for key in self.shown:
            typed, was = TypedLimit.posted(posted, f"limit-{key}"), posted.text(f"limit-{key}-was")
            if key not in self.before and (typed.removed or typed.blank):
                continue
            if typed.removed or not typed.limit or _mark(typed.limit) != was:
                self.edits[key] = typed
                if self.mark(key) != was and self.before.get(key) != typed.limit:
                    self.clashes.add(key)

    def propose(self, limits: Iterable[Limit]) -> None:
        """One that differs from a stored limit only in its numbers takes that one's place."""
        for limit in limits:
            free = (key for key in self.before if key not in self.edits)
            alike = (key for key in free if shape(self.before[key]) == shape(limit))
            key = next(alike, None) or next(iter(self.spare))
            typed = TypedLimit.of(limit)
            typed.fields["name"] = limit.name or self.before.get(key, limit).name
            if typed.limit != self.before.get(key):
                self.edits[key] = typed

    def mark(self, key: str) -> str:
        """The form sends this back, to tell what it showed."""
        return _mark(self.before[key]) if key in self.before else ""

    def title(self, key: str) -> str:
        """Also of one that cannot be read."""
        typed = self.edits.get(key) or TypedLimit.of(self.before[key])
        if typed.limit:
            return limit_words.title(typed.limit)
        measure = MEASURES.get(typed.cells["measure"])
        unnamed = _("Limit on “%(measure)s”", measure=solver_text(measure.label)) if measure else ""
        return typed.fields["name"] or unnamed or _("New limit")

    def drawn(self, key: str) -> Limit | None:
        return self.edits[key].so_far if key in self.edits else self.before.get(key)

    @property
    def typed(self) -> dict[str, TypedLimit]:
        return {key: TypedLimit.of(limit) for key, limit in self.before.items()} | self.edits

    @property
    def spare(self) -> dict[str, TypedLimit]:
        keys = (key for number in count(1) if (key := f"{NEW}{number}") not in self.edits)
        return {key: TypedLimit() for key in islice(keys, _SPARE)}

    @cached_property
    def after(self) -> dict[str, Limit]:
        """Without any that cannot be read."""
        edited = {key: None if typed.removed else typed.limit for key, typed in self.edits.items()}
        return {key: limit for key, limit in {**self.before, **edited}.items() if limit}

    @property
    def rows(self) -> list[dict[str, str]]:
        """What saving would store."""
        return to_stored(self.after)

    @property
    def faults(self) -> dict[str, list[Fault]]:
        """Those of each limit by itself."""
        kept = ((key, typed) for key, typed in self.edits.items() if not typed.removed)
        found = {key: typed.faults or self._stranger(typed) for key, typed in kept}
        return {key: faults for key, faults in found.items() if faults}

    def _stranger(self, typed: TypedLimit) -> list[Fault]:
        """The depot may have been renamed or removed while the form was open."""
        if (depot := typed.fields["depot"]) in ("", *self.depots):
            return []
        return [Fault("", _("is not a depot of this railway"), column="depot", value=depot)]


def _mark(limit: Limit) -> str:
    return sha256(json.dumps(cells_of(limit)).encode()).hexdigest()[:16]
