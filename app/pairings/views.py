"""What the case page and the plan's pages are given."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.pairings.chart import Chart
from app.pairings.schedule import Line, schedule_of
from app.pairings.subjects import leg_key
from app.planners.desk import Context, Query
from app.plans.models import StoredPlan
from app.web.paging import Page
from solver import pairings
from solver.tables import Tables

_LINES_A_PAGE = 100


@dataclass(frozen=True)
class Chosen:
    """The filters over a plan's crews."""

    depot: str
    find: str
    riding: bool
    short: bool

    @classmethod
    def of(cls, query: Query) -> "Chosen":
        ticked = (query.get(name) == "yes" for name in ("riding", "short"))
        return cls(query.get("depot", ""), query.get("find", "").strip(), *ticked)

    def takes(self, line: Line) -> bool:
        return (
            self.depot in ("", line.depot)
            and line.has(self.find)
            and (line.transitions > 0 or not self.riding)
            and (line.short or not self.short)
        )


def case_view(case: pairings.Case, _tables: Tables, _query: Query) -> Context:
    trips = case.trips.values()
    leaving, arriving = Counter(t.origin for t in trips), Counter(t.destination for t in trips)
    return {
        "stations": list(dict.fromkeys([*case.depots, *sorted(leaving | arriving)])),
        "leaving": leaving,
        "arriving": arriving,
        "listed_crews": Counter(crew.depot for crew in case.crews.values()),
    }


def plan_context(stored: StoredPlan) -> Context:
    schedule = schedule_of(stored)
    chart = Chart(schedule)
    return {"schedule": schedule, "rules": schedule.rules, "chart": chart, "leg_key": leg_key}


def crews_view(_session: Session, stored: StoredPlan, query: Query) -> Context:
    """A page of the crews that the filters let through."""
    chosen, text = Chosen.of(query), query.get("page", "")
    lines = [line for line in schedule_of(stored).lines if chosen.takes(line)]
    asked = int(text) if text.isdecimal() and len(text) < 9 else 1
    number = max(1, min(asked, Page((), 1, _LINES_A_PAGE, len(lines)).pages))
    shown = lines[(number - 1) * _LINES_A_PAGE : number * _LINES_A_PAGE]
    page = Page(shown, number, _LINES_A_PAGE, len(lines))
    return plan_context(stored) | {"chosen": chosen, "lines": page}
