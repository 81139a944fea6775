"""The state of a plan's review, for any page that shows it. The number of queries is fixed."""

from collections import Counter
from dataclasses import dataclass, field

from sqlalchemy.orm import Session

from app.core.i18n import _, ngettext
from app.models import DutyVerdict, StoredPlan
from app.services.reviews.comments import headings
from app.services.reviews.distinct import to_review
from app.services.reviews.subjects import DUTY, subjects_of
from app.services.reviews.verdicts import REASONS, SIGNS, VERDICTS, judgements


@dataclass
class Mark:
    """A `stale` verdict was for other legs. `comments` counts open threads, and `legs` by leg."""

    given: DutyVerdict | None = None
    stale: bool = False
    comments: int = 0
    legs: dict[str, int] = field(default_factory=dict)

    @property
    def verdict(self) -> str:
        return self.given.verdict if self.given else ""

    @property
    def reason(self) -> str:
        return self.given.reason if self.given else ""

    @property
    def current(self) -> str:
        """The verdict, if it is on the duty as it is now."""
        return "" if self.stale else self.verdict

    @property
    def sign(self) -> str:
        return SIGNS.get(self.verdict, "")

    @property
    def words(self) -> str:
        if not self.verdict:
            return ""
        verdict = _(VERDICTS[self.verdict])
        if self.reason:
            return _("%(verdict)s: %(reason)s", verdict=verdict, reason=_(REASONS[self.reason]))
        return verdict

    @property
    def label(self) -> str:
        verdict = _("Changed since “%(verdict)s”", verdict=self.words) if self.stale else self.words
        comments = ngettext("%(num)s open comment", "%(num)s open comments", self.comments)
        return " · ".join(filter(None, (verdict, comments if self.comments else "")))


class Marks(dict[str, Mark]):
    def __missing__(self, duty: str) -> Mark:
        return Mark()


@dataclass(frozen=True)
class DepotProgress:
    """A duty with a stale verdict counts as `stale` alone, and is still to be judged."""

    depot: str
    duties: int
    fine: int = 0
    concern: int = 0
    unworkable: int = 0
    stale: int = 0

    @property
    def judged(self) -> int:
        return self.fine + self.concern + self.unworkable


def marks(session: Session, stored: StoredPlan) -> Marks:
    found = Marks({name: Mark(j.given, j.stale) for name, j in judgements(session, stored).items()})
    for placed in headings(session, stored):
        if placed.open and placed.subject and placed.subject.kind == DUTY:
            subject = placed.subject
            others = subjects_of(stored, DUTY).values() if subject.date else [subject]
            for duty in filter(subject.stands_for, others):
                mark = found.setdefault(duty.name, Mark())
                mark.comments += 1
                if (leg := placed.leg) in subject.legs:
                    mark.legs[leg] = mark.legs.get(leg, 0) + 1
    return found


def progress_of(stored: StoredPlan, found: Marks) -> list[DepotProgress]:
    """It counts each distinct duty that needs a verdict once."""
    counts: dict[str, Counter[str]] = {}
    for name, (duty, *_others) in to_review(stored).items():
        state = "stale" if found[name].stale else found[name].verdict
        counts.setdefault(duty.depot, Counter()).update(filter(None, ("duties", state)))
    return [DepotProgress(depot, **counts[depot]) for depot in sorted(counts)]
