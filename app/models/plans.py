from typing import Any

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Addressed, Base, Worded, part_of
from app.core.i18n import _, solver_text
from app.models.accounts import MaybeAuthored
from app.models.cases import StoredCase
from app.models.runs import Run
from solver.messages import Message
from solver.planner import Figures


class ChosenPoint(Base):
    """The point of a plan's frontier that is to be worked. It may change, and the plan may not."""

    __tablename__ = "chosen_points"

    plan_id: Mapped[int] = mapped_column(part_of("plans.id"), primary_key=True)
    point: Mapped[str]


class StoredPlan(MaybeAuthored, Addressed):
    """One version of a plan, as the check found it. A trigger refuses any change to its row.

    Every version keeps the first one's run, and so its frozen input. It keeps its case too, unless
    standby turns have been added.
    """

    __tablename__ = "plans"

    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    run_id: Mapped[int | None] = mapped_column(ForeignKey("runs.id"), index=True)
    label: Mapped[str] = mapped_column(Worded)
    tables: Mapped[dict[str, Any]] = mapped_column(Worded, deferred=True)
    summary: Mapped[Figures] = mapped_column(JSON)  # JSONB would reorder its keys
    notes: Mapped[list[str]] = mapped_column(Worded)
    warnings: Mapped[list[str]] = mapped_column(Worded)
    # Each a `Violation`'s fields. Only a plan made by hand can have any.
    violations: Mapped[list[dict[str, Any]]] = mapped_column(Worded, server_default="[]")

    # Unique, so that a plan's history is a line.
    parent_id: Mapped[int | None] = mapped_column(ForeignKey("plans.id"), unique=True)
    root_id: Mapped[int | None] = mapped_column(ForeignKey("plans.id"), index=True)
    version: Mapped[int] = mapped_column(server_default="1")
    # How this version came about: see app/services/plans/history.py.
    change: Mapped[dict[str, Any]] = mapped_column(JSONB, server_default="{}")

    case: Mapped[StoredCase] = relationship(lazy="joined", innerjoin=True)
    run: Mapped[Run | None] = relationship(lazy="joined")
    choice: Mapped[ChosenPoint | None] = relationship(lazy="joined", viewonly=True)

    @property
    def title(self) -> str:
        if self.run is None:
            # Any other label was typed by whoever uploaded the plan.
            worded = isinstance(self.label, Message)
            return solver_text(self.label) if worded else self.label or _("Plan")
        title = solver_text(self.label) if self.label else _(self.run.title)
        # Such a label counts working days, which an edit can change.
        edited = self.is_alternative and self.version > 1
        return _("%(title)s, edited", title=title) if edited else title

    @property
    def is_alternative(self) -> bool:
        """One of the plans of a trade-off run, none of which comes before another."""
        return self.run is not None and self.run.overrides.get("goal") == "trade_offs"

    @property
    def family_id(self) -> int:
        """The id of version 1, which all the versions of a plan share."""
        return self.root_id or self.id

    @property
    def chosen_point(self) -> str | None:
        return self.choice.point if self.choice else None

    @property
    def legal(self) -> bool:
        """Under the input that it was made for. `Fitness` says whether it is today."""
        return not self.violations

    @property
    def finished(self) -> bool:
        """Neither a stop nor a time limit ended its search. One made by hand had none."""
        run = self.run
        if self.summary.get("cut_short"):
            return False
        if run is None or run.summaries_tell:
            return True
        late = run.time_limit and (self.summary.get("seconds") or 0) >= run.time_limit
        return not (run.stop_requested or late)

    @property
    def lifted(self) -> list[int]:
        """The rows of its run's locks that no longer hold."""
        return list(self.change.get("lifted", ()))
