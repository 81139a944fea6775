"""Reading the run form that a page has sent."""

import base64

from app.services.planners.profile import Profile
from app.services.runs.form import UPLOAD, RunForm, TripLock
from app.web.requests import Submission

_LOCK_FIELDS = ("lock_action", "lock_train", "lock_from", "lock_duty", "lock_depot")


def posted_form(posted: Submission, profile: Profile) -> RunForm:
    chosen = posted.files.get("plan_files", [])
    uploads = [[name, base64.b64encode(data).decode()] for name, data in chosen]
    uploads = uploads or posted.rows("upload_name", "upload_data")
    locks = (row for row in posted.rows(*_LOCK_FIELDS) if any(row[1:]))
    return posted.read(
        RunForm,
        rules={name: posted.text(f"rule_{name}") for name in profile.rules},
        caps={depot: days for depot, days in posted.rows("cap_depot", "cap_days") if days},
        uploads=uploads if posted.text("previous") == UPLOAD else [],
        locks=[dict(zip(TripLock.model_fields, row, strict=True)) for row in locks],
    )
