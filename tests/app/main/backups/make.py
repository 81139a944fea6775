"""Make the backup of the synthetic demo that a release leaves for the later ones to open.

Run `python -m tests.app.main.backups.make` after adding a migration, and commit the file.
"""

import tempfile
from pathlib import Path

from sqlalchemy import func, select, text, update

from app.core.database import known_revisions, open_engine, open_sessions
from app.main.server.backup import back_up
from app.main.server.postgres import embedded_url
from app.models import (
    Base,  # noqa: F401 - a foreign key needs the model that it points to
    Incident,
    Run,
    StoredCase,
    StoredPlan,
)
from app.services.plans.store import read_stored_plan
from tests.app.sites import Command, id_in, words

FOLDER = Path(__file__).parent
NOTE = "Synthetic note: 休憩が短い"
COMMENT = 'Synthetic comment:\t"quoted", back\\slash\nand 日本語'


def done(reply):
    assert reply.status_code in (200, 303), (reply.url, words(reply))
    return reply


def review_and_publish(site, sessions):
    plan = site.wait_for_end(id_in(site.post("/phases/1/runs")))
    with sessions() as session:
        duties = read_stored_plan(session.get(StoredPlan, int(plan.rpartition("/")[2]))).duties
    done(site.post(f"{plan}/review-request"))
    concern = {"verdict": "concern", "reason": "short_meal", "note": NOTE}
    for duty, said in zip(duties, (concern, {"fine": "yes"}, {"fine": "yes"}), strict=False):
        done(site.post(f"{plan}/review/duty", params={"duty": duty.name}, data=said))
    on_duty = {"kind": "duty", "name": duties[0].name}
    done(site.post(f"{plan}/comments", params=on_duty, data={"text": COMMENT}))
    done(site.post(f"{plan}/comments/1/replies", data={"text": "Synthetic reply"}))
    done(site.post(f"{plan}/review/rating", data={"efficiency": 4, "workload": 3, "fairness": 5}))
    done(site.post(f"{plan}/approval", data={"depot": duties[0].depot}))
    done(site.post(f"{plan}/publish", data={"reason": "Synthetic reason", "replaces": 0}))


def plan_from_now(site, sessions):
    with sessions() as session:
        incident = session.scalars(select(Incident).filter_by(name="Landslide")).one()
    form, today = {"moment": incident.exercise_at.isoformat()}, incident.exercise_at.date()
    board = done(site.post(f"{incident.path}/now", data=form)).headers["location"]
    late = {"said": "late", "until": "15:00"}
    done(site.post(f"{board}/crew", params={"duty": f"A010 on {today}"}, data=late))
    calls = site.wait_for_end(id_in(site.post(f"{board}/runs")))
    with sessions() as session:
        plan = session.scalar(select(func.max(StoredPlan.id)))
    done(site.post(f"{board}/issue", data={"plan": plan, "reason": "Synthetic reason"}))
    done(site.post(calls, data={"duty": f"A010 on {today}", "told": "yes"}))


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        with Command(("serve", "--demo", "--port", 0, "--data-dir", folder)) as server:
            site, engine = server.site, open_engine(embedded_url(folder))
            sessions = open_sessions(engine)
            review_and_publish(site, sessions)
            plan_from_now(site, sessions)
            with sessions() as session:
                others = session.scalars(select(StoredCase.id).where(StoredCase.planner != "crew"))
                for case in others.all():
                    site.wait_for_end(id_in(site.post(f"/cases/{case}/run")))
            with sessions.begin() as session:
                # A worker's name holds that of the machine.
                session.execute(update(Run).values(worker=""))
                session.execute(text("DELETE FROM sign_ins"))
            engine.dispose()
            back_up(embedded_url(folder), FOLDER / f"demo-{known_revisions()[0]}.zip")


if __name__ == "__main__":
    main()
