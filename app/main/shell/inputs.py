"""From the command line to a case, with the faults of every argument at once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from solver.errors import BadInputError, Fault
from solver.planner import UNAVAILABLE_NAMES, CaseT, Planner, PlanT
from solver.tables import Table, Tables, load_tables, parse_answers
from solver.tables.answers import Answers


class Faults:
    """Gathers what several steps raise, so that the first does not hide the rest."""

    def __init__(self) -> None:
        self.found: list[Fault] = []

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except BadInputError as error:
            self.found += error.faults

    def finish(self) -> None:
        if self.found:
            raise BadInputError(self.found)


@dataclass(frozen=True)
class CaseArguments:
    path: Path
    settings: Sequence[str]
    previous: Path | None
    locks: Path | None
    unavailable: Sequence[str]
    answers: Answers


def read_answers(texts: Sequence[str] | None) -> Answers:
    try:
        return parse_answers(texts or ())
    except BadInputError as error:
        raise BadInputError(replace(f, table="--answer") for f in error.faults) from None


def read_case(planner: Planner[CaseT, PlanT], arguments: CaseArguments) -> CaseT:
    faults = Faults()
    tables: Tables = {}
    with faults.gathered():
        tables |= load_tables(arguments.path, arguments.answers)
    if arguments.previous:
        with faults.gathered():
            previous = read_plan(planner, arguments.previous, arguments.answers)
            tables |= planner.previous_tables(previous)
    if arguments.locks:
        with faults.gathered():
            tables["locks"] = _locks(arguments.locks, arguments.answers)
    if names := tuple((name.strip(),) for name in arguments.unavailable):
        tables[UNAVAILABLE_NAMES] = Table("--unavailable", ("name",), names, (0,) * len(names))
    complete = not faults.found
    overrides = read_overrides(arguments.settings, faults)
    if complete:
        with faults.gathered():
            case = planner.read_case(tables, overrides)
    faults.finish()
    return case


def read_plan(planner: Planner[CaseT, PlanT], path: Path, answers: Answers | None = None) -> PlanT:
    tables = load_tables(path, answers)
    try:
        return planner.read_plan(tables)
    except BadInputError as error:
        raise BadInputError(replace(f, table=f"{path}: {f.table}") for f in error.faults) from None


def _locks(path: Path, answers: Answers) -> Table:
    """The file may have any name, unless it holds several tables."""
    tables = load_tables(path, answers)
    if len(tables) == 1:
        return next(iter(tables.values()))
    if "locks" not in tables:
        raise BadInputError([Fault("--locks", "holds no table named locks", value=str(path))])
    return tables["locks"]


def read_overrides(settings: Sequence[str], faults: Faults) -> dict[str, str]:
    overrides: dict[str, str] = {}
    for setting in settings:
        rule, equals, value = setting.rpartition("=")
        if equals:
            overrides.pop(rule, None)
            overrides[rule] = value
        else:
            faults.found.append(Fault("--set", "is not of the form RULE=VALUE", value=setting))
    return overrides
