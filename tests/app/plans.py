"""Plans for the synthetic `tiny` case, made without the search."""

from dataclasses import replace

from app.models import Status
from app.services.plans.record import checked_records
from app.services.plans.store import plans_of_run, store_plans
from app.services.runs import lifecycle
from solver import crew
from solver.crew.trips import uncovered_row
from solver.tables import from_json, parse_files

FILES = {
    "duties.csv": b"""duty,depot,kind,clock_in,clock_out
1,Biwano,day,6:10,13:55
2,Biwano,day,8:20,15:25
4,Biwano,overnight,17:40,6:35
""",
    "legs.csv": b"""duty,day,activity,train,from,to,start,end
1,1,drive,3M,B,C,6:30,7:00
1,1,drive,4M,C,B,7:10,7:40
1,1,drive,6M,B,A,8:00,8:40
1,1,drive,7M,A,B,8:55,9:35
1,1,drive,9M,B,C,12:30,13:00
1,1,drive,10M,C,B,13:10,13:40
2,1,transfer,taxi,B,D,8:40,9:30
2,1,drive,21D,D,E,10:00,10:25
2,1,drive,22D,E,D,10:35,11:00
2,1,drive,23D,D,E,13:00,13:25
2,1,drive,24D,E,D,13:35,14:00
2,1,transfer,taxi,D,B,14:20,15:10
4,1,drive,11M,B,C,18:00,18:30
4,1,drive,12M,C,B,18:40,19:10
4,1,drive,14M,B,A,21:40,22:20
4,2,drive,1M,A,B,5:40,6:20
""",
}
BEST = crew.read_plan(parse_files(FILES.items()))


def with_duties(case, duties, reason="The crews have run out.", advice="", **fields):
    """A plan of these duties, which lists every other trip as uncovered."""
    driven = {trip for duty in duties for trip in crew.review_duty(case, duty).trips}
    uncovered = tuple(
        replace(uncovered_row(case, trip), reason=reason, advice=advice)
        for index, trip in enumerate(case.trips)
        if index not in driven
    )
    return crew.Plan(tuple(duties), uncovered, **fields)


def finish_run(site, run_id, make_plan=lambda case: BEST):
    """Do as a worker does, with the plan given. Returns the ids of the stored plans."""
    with site.sessions.begin() as session:
        run = lifecycle.claim(session, run_id)
        case = crew.read_case(from_json(run.tables), run.overrides)
        store_plans(session, run.case, checked_records(crew, case, make_plan(case)), run)
        lifecycle.finish(run, Status.DONE)
        return [plan.id for plan in plans_of_run(session, run)]
