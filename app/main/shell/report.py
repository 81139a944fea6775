"""What the commands print. Users' text is never read as markup."""

import math
import shlex
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from app.main.shell.output import Result
from solver.errors import Fault
from solver.planner import Figures, LimitResult, Shortfall

_LABELS = {
    "lower_bound": "Lower bound",
    "rides_on_uncovered": "Rides with no driver",
    "labour_mean_minutes": "Labour a day, mean (min)",
    "labour_sd_minutes": "Labour a day, spread (min)",
    "frontier": "Frontier (metres / imbalance)",
    "early_clock_ins": "Early clock-ins",
}
_UNCROPPED = 1000


def number(value: float | None, places: int = 2) -> str:
    return "none" if value is None else f"{value:,.{places}f}".rstrip("0").rstrip(".")


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def gap_in_words(summary: Figures, *, crew: bool = False) -> str:
    """A `crew` plan's bound leaves out a few unusual duties, which docs/solver.md lists."""
    plan = "plan of ordinary duties" if crew else "plan"
    cost, bound = summary["cost"] or 0, summary["lower_bound"]
    if summary.get("importance_bound") != summary.get("uncovered_importance"):
        return "It is not proven that this much must be given up."
    if bound is not None and cost - bound < 1e-6:
        return f"The cost is proven optimal: no {plan} can cost less."
    if bound is None or bound <= 0:
        return "No useful lower bound was proven, so a cheaper plan may exist."
    percent = max(100 * (cost - bound) / bound, 0.01)
    # Rounded down, so that the sentence stays true.
    least = number(math.floor(round(100 * bound, 6)) / 100)
    return f"No {plan} can cost less than {least}; this one costs {number(percent)}% more."


def cut_short_in_words(summary: Figures, stopped: bool) -> str:
    cause, took = "Ctrl-C" if stopped else "the time limit", max(summary["seconds"] or 0, 0.01)
    seconds = number(took, 2 if took <= 0.05 else 1)
    return f"The search was cut short by {cause} after {seconds} s. A longer one may do better."


class Report:
    def __init__(self, *, stderr: bool = False) -> None:
        self._console = Console(stderr=stderr, highlight=False)
        if not self._console.is_terminal:
            self._console.width = _UNCROPPED

    def line(self, text: str = "", style: str = "") -> None:
        shown = "".join(c if c.isprintable() or c == "\u3000" else " " for c in text)
        self._console.print(Text(shown, style), soft_wrap=True)

    def fault(self, fault: Fault) -> None:
        """A question is followed by the option for each of its answers."""
        self.line(f"  {fault.statement}")
        if question := fault.question:
            for value, reading in question.options:
                option = f"--answer {shlex.quote(f'{question.key}={value}')}"
                self.line(
                    f"    {option}  ({reading})" if reading not in ("", value) else f"    {option}"
                )

    def section(self, heading: str, items: Iterable[object], style: str = "bold") -> None:
        for place, item in enumerate(items):
            if not place:
                self.line()
                self.line(heading, style)
            self.line(f"  {item}")

    def figures(self, figures: Figures) -> None:
        table = Table(box=None, show_header=False, pad_edge=False)
        table.add_column()
        table.add_column(justify="right")
        for key, value in figures.items():
            table.add_row(_label(key), _figure(value))
        self._console.print(table)

    def comparison(self, results: Sequence[Result]) -> None:
        table = Table("", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
        for result in results:
            table.add_column(Text(result.label), justify="right", overflow="fold")
        table.add_row("Folder", *(result.folder or "." for result in results))
        for key in results[0].summary:
            table.add_row(_label(key), *(_figure(result.summary.get(key)) for result in results))
        self._console.print(table)

    def limits(self, results: Sequence[LimitResult], whose: str = "") -> None:
        lines = []
        for each in results:
            price = "hard" if each.penalty is None else f"penalty {number(each.penalty, 4)}"
            lines += [f"{each.title}: {price}", *(f"  {line}" for line in each.outcome)]
        self.section(f"{whose}Limits", lines)

    def uncovered(self, shortfalls: Sequence[Shortfall]) -> None:
        lines = []
        for item in shortfalls:
            lines.append(f"{item.work}: {item.reason}" if item.reason else item.work)
            lines += [f"  {item.advice}"] if item.advice else []
        self.section(f"Uncovered ({len(shortfalls):,})", lines, "bold red")


def _figure(value: float | list[list[float]] | None) -> str:
    """A frontier has a line for each point."""
    if isinstance(value, list):
        return "\n".join(" / ".join(map(number, point)) for point in value)
    return ("yes" if value else "no") if isinstance(value, bool) else number(value)


def _label(key: str) -> str:
    return _LABELS.get(key) or key.replace("_", " ").capitalize()
