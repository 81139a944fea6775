"""The drawings of a stored crew plan."""

from weakref import WeakKeyDictionary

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
    return duty_diagram(shown.case, shown.activities(key), order, width, shown.worked(key))
