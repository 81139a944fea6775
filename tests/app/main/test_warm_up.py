"""The solver process that a worker keeps ready."""

from sqlalchemy import update

from app.main.worker.execute import Executor
from app.main.worker.solver_process import Limits
from app.models import Run, StoredCase


def test_it_records_the_search_and_warms_up_only_the_planner_that_is_asked_for(site):
    first, second = site.start_run(site.add_case()), site.start_run(site.add_case())
    with site.sessions.begin() as session:
        session.execute(update(StoredCase).filter_by(id=2).values(planner="ferries"))
    with Executor(site.sessions, "test", Limits(megabytes=4000, seconds=600)) as executor:
        executor.drain()
    with site.sessions() as session:
        assert 'no planner "ferries"' in session.get(Run, second).reason
        run = session.get(Run, first)
        assert (run.status, run.history[-1][1]) == ("done", 4.6)
    assert 'class="cost" d="M' in site.get(f"/runs/{first}").text.partition("<svg y=")[2]
