"""The pairing planner's rules. The reader, the run form and the docs all use these."""

from dataclasses import dataclass
from typing import Any

from solver.messages import msg
from solver.rules import Rule, Unit, grouped
from solver.tables.cells import CellError

DAY = 86_400
LONGEST_HORIZON = 366
DEAREST = 1_000_000_000
MOST_IN_A_SWEEP = 12
COVERING, PARTITIONING, TRANSITION = "covering", "partitioning", "transition"
NO_SWEEP, PENALTY_SWEEP, WORKLOAD_SWEEP = "none", "penalty", "workload"

_LONGEST = LONGEST_HORIZON * 1440
_HIGHEST_PENALTY = 10_000


class Several(Rule):
    """A rule whose value is a list."""

    @property
    def range(self) -> str:
        return f"{MOST_IN_A_SWEEP} × ({super().range})"

    def parse(self, text: str) -> tuple[Any, ...]:
        items = text.replace(";", " ").replace("、", " ").replace(", ", " ").split()
        if any("," in item for item in items):
            raise CellError(msg("has a comma inside a number. Set the values apart with spaces"))
        if len(items) > MOST_IN_A_SWEEP:
            raise CellError(msg("has more than {most} values", MOST_IN_A_SWEEP))
        return tuple(sorted({Rule.parse(self, item) for item in items}))

    def show(self, value: Any) -> str:
        return " ".join(Rule.show(self, item) for item in value)


def _minutes(name: str, label: str, default: int, text: str) -> Rule:
    return Rule(name, Unit.MINUTES, str(default), text, most=_LONGEST, label=label)


def _cost(name: str, label: str, default: int, text: str, most: int = DEAREST) -> Rule:
    return Rule(name, Unit.COST, str(default), text, most=most, label=label)


# A table: each rule's values, and then its help.
# fmt: off
_DEFINITIONS = (
    *grouped(
        "Model",
        Rule("model", Unit.CHOICE, TRANSITION, label="Model",
             choices=(TRANSITION, COVERING, PARTITIONING),
             help="Whether a crew that rides as passengers is penalised, allowed or forbidden."),
        Rule("transition_penalty", Unit.COUNT, "1", label="Penalty N", most=_HIGHEST_PENALTY,
             help="Under the transition model, a ride as passengers adds this many times its "
             "cost."),
        Rule("sweep", Unit.CHOICE, NO_SWEEP, label="Sweep",
             choices=(NO_SWEEP, PENALTY_SWEEP, WORKLOAD_SWEEP),
             help="Also make a plan for each of several penalties, or of several workload limits."),
    ),
    *grouped(
        "Pairings",
        Rule("horizon_days", Unit.COUNT, "7", label="Days in the horizon", least=1,
             most=LONGEST_HORIZON, whole=True,
             help="The number of days planned, which count from 1."),
        Rule("cyclic", Unit.FLAG, "yes", label="The horizon repeats",
             help="Whether day 1 follows the last day."),
        _minutes("min_gap", "Least gap between legs", 60, "The least time between two legs."),
        _minutes("max_pairing", "Longest pairing", 1680,
                 "The longest time from first departure to last arrival."),
        _cost("wait_cost", "Price of waiting", 1, "For each minute between two legs.", 100_000),
    ),
    *grouped(
        "Crews",
        _minutes("home_rest", "Rest between pairings", 720,
                 "The least time at home between two pairings."),
        _minutes("min_workload", "Lower workload limit", 0,
                 "A crew whose pairings add up to less is short."),
        _minutes("max_workload", "Upper workload limit", 5760,
                 "The most that a crew's pairings may add up to."),
        _cost("crew_cost", "Price of a crew", 10_000, "For each crew that has a pairing."),
        _cost("short_penalty", "Price of a short crew", 5000,
              "For each short crew, however short."),
        _cost("unassigned_penalty", "Price of a pairing with no crew", 1_000_000,
              "For each pairing that no listed crew takes."),
    ),
    *grouped(
        "Values to sweep",
        Several("sweep_penalties", Unit.COUNT, "0 1 2 3 4 5 10", label="Penalties to try",
                most=_HIGHEST_PENALTY,
                help="The penalties to try, set apart by spaces. 0 is the covering model."),
        Several("sweep_max_workloads", Unit.MINUTES, "", label="Upper limits to try", most=_LONGEST,
                help="The upper limits to try. If both lists are blank, some near the case's own."),
        Several("sweep_min_workloads", Unit.MINUTES, "", label="Lower limits to try", most=_LONGEST,
                help="The lower limits to try, each with the case's own upper limit."),
    ),
)
# fmt: on
RULES = {rule.name: rule for rule in _DEFINITIONS}


@dataclass(frozen=True)
class Rules:
    """Durations are in seconds."""

    model: str
    transition_penalty: float
    sweep: str
    horizon_days: int
    cyclic: bool
    min_gap: int
    max_pairing: int
    wait_cost: float
    home_rest: int
    min_workload: int
    max_workload: int
    crew_cost: float
    short_penalty: float
    unassigned_penalty: float
    sweep_penalties: tuple[float, ...]
    sweep_max_workloads: tuple[int, ...]
    sweep_min_workloads: tuple[int, ...]

    @property
    def horizon(self) -> int:
        return self.horizon_days * DAY

    @property
    def period(self) -> int:
        """After which everything repeats, or 0 if nothing does."""
        return self.horizon if self.cyclic else 0

    @property
    def penalty(self) -> float:
        """The coefficient that is in force."""
        return self.transition_penalty if self.model == TRANSITION else 0.0
