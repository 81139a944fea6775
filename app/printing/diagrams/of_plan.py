"""The drawings of a stored crew plan."""

from weakref import WeakKeyDictionary

from app.core.i18n import _
from app.printing.diagrams.axis import Axis, chart_axis
from app.printing.diagrams.drawing import Drawing
from app.printing.diagrams.duty_diagram import duty_diagram
from app.services.plans.crew_plan import CrewPlan

_axes: WeakKeyDictionary[CrewPlan, Axis] = WeakKeyDictionary()


def plan_axis(shown: CrewPlan) -> Axis:
    if shown not in _axes:
        _axes[shown] = chart_axis([shown.case], shown.plan.duties)
    return _axes[shown]


def plan_diagram(shown: CrewPlan, key: str, width: int = 520) -> Drawing:
    order = shown.frozen.lines.order
    fixed = shown.worked(key), worked_mark(shown)
    return duty_diagram(shown.case, shown.activities(key), order, width, *fixed)


def worked_mark(shown: CrewPlan) -> str:
    """It goes below the part of a duty that is fixed. A span's eve may be yet to come."""
    return _("↑ Worked") if shown.frozen.from_now else _("↑ As issued before")
