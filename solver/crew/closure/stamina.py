"""How long a crew can be kept aboard before the rules leave it no legal duty."""

from collections.abc import Callable

from solver.crew.rules import MEALS

# A crew's way to and from a meal, which a stretch of driving must leave room for.
_MARGIN = 10 * 60


class Stamina:
    """`rule` gives the value of a labour rule by its name."""

    def __init__(self, rule: Callable[[str], int]) -> None:
        self._longest = rule("max_continuous") * 3 // 4
        needs = {meal: rule(f"{meal}_minutes_day") for meal in MEALS}
        self._meals = [
            (rule(f"{meal}_from") + need + _MARGIN, rule(f"{meal}_until") - need - _MARGIN)
            for meal, need in needs.items()
            if need
        ]

    def exceeded(self, start: int, end: int) -> bool:
        """Whether this stretch is near the limit of driving, or shuts out a meal."""
        hungry = any(start < after and end > before for after, before in self._meals)
        return hungry or end - start > self._longest
