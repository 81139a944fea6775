"""The form that would give a plan again."""

from sqlalchemy.orm import Session

from app.models import StoredPlan
from app.services.plans.store import plans_of_run
from app.services.runs.crew_input import form_of_plan
from app.services.runs.form import RunForm


def form_behind(session: Session, stored: StoredPlan) -> RunForm:
    """Its run's form. For a plan of a trade-off run, with as many spare days as that has."""
    form = form_of_plan(stored)
    if not stored.is_alternative:
        return form
    fewest = plans_of_run(session, stored.run)[0]
    least, used = (plan.summary["working_days"] or 1 for plan in (fewest, stored))
    percent = min(max(100 * (used - least) / least, 0), 100)
    own = {
        "spare_days_percent": "" if stored.family_id == fewest.id else f"{round(percent, 2):g}",
        "rules": {key: text for key, text in form.rules.items() if key != "spare_days_percent"},
        # The form sends these whatever the aim, and that run did not read them.
        "cost_early_hour": "",
        "caps": {},
    }
    return form.model_copy(update=own)
