"""One file or sheet while it is cleaned: what was found in it, and what was asked about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.errors import Fault, Question
from solver.tables.answers import Answers, answer_key, answer_to
from solver.tables.cleaning.header import Header
from solver.tables.table import Spot, Table, Tables


@dataclass(frozen=True)
class Asked:
    fault: Fault
    question: Question
    answer: str | None


@dataclass(frozen=True)
class Stranger:
    """A name that `choices`, which has each known name and its second name, does not hold."""

    key: str
    spot: Spot
    count: int
    choices: Mapping[str, str]
    answer: str | None


@dataclass(eq=False)
class Sheet:
    """`key` is its file's or sheet's name, and `role` the name of the table that it holds.

    `known` has the tables that its names may refer to.
    """

    key: str
    table: Table
    known: Tables
    role: str | None = None
    form: str = ""
    header: Header | None = None
    faults: list[Fault] = field(default_factory=list)
    asked: list[Asked] = field(default_factory=list)
    strangers: list[Stranger] = field(default_factory=list)
    # Set where a fault or an open question keeps its rows from being read.
    blocked: bool = False
    # The table whose columns it has, where another sheet was taken for that.
    like: str | None = None

    @property
    def file(self) -> str:
        return (self.table.saved.file if self.table.saved else "") or self.table.source

    @property
    def answers(self) -> Answers:
        return self.table.saved.answers if self.table.saved else {}

    def key_for(self, topic: str) -> str:
        return answer_key(topic, self.key)

    def ask(self, key: str, spot: Spot, message: str, options: Mapping[str, str]) -> str | None:
        """The answer. Until there is one, the question stands among the faults."""
        answer = answer_to(self.answers, key)
        if answer is not None and answer not in options and key.startswith("year"):
            options = {**options, answer: answer}
        question = Question(key, tuple(options.items()))
        fault = spot.fault(message, question)
        self.asked.append(Asked(fault, question, answer if answer in options else None))
        if answer not in options:
            self.faults.append(fault)
        return self.asked[-1].answer

    def refuse(self, *faults: Fault) -> None:
        self.faults += faults
        self.blocked = self.blocked or bool(faults)
