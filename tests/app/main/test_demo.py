import re

from sqlalchemy import func, select

from app.core.resources import DEMO
from app.main.demo import load_demo
from app.models import CrewMember, Phase, Railway, Roster
from app.services.incidents.assembly import phase_tables
from solver import crew
from solver.tables import load_tables

OURS = re.compile(
    r"/(railways/\d+(/(network/\w+|upload|settings|[\w-]+/new))?|basic-plans/.*|incidents/.*"
    r"|phases/\d+(/(settings|timetables/.*|conditions/.*))?|cases.*)?"
)


def test_the_demo_is_whole_and_every_page_of_it_opens(site):
    for _ in range(2):
        with site.sessions.begin() as session:
            load_demo(session)
    with site.sessions() as session:
        count = lambda model: session.scalar(select(func.count()).select_from(model))  # noqa: E731
        assert (count(Railway), count(Roster)) == (1, 2)
        assert count(CrewMember) > 128
        phases = session.scalars(select(Phase).order_by(Phase.id)).all()
        closed = [["".join(ends) for ends in phase.closed_sections] for phase in phases]
        assert closed[2] == ["BC", "GH", "MN"]
        assert set(closed[0]) - set(closed[1]) == {"CD"}
        ours, theirs = phase_tables(session, phases[2]), load_tables(DEMO / "region-c")
        for part in ("trips", "transfers", "stations"):
            assert getattr(crew.read_case(ours), part) == getattr(crew.read_case(theirs), part)

    assert "The demo’s railway is synthetic" in site.read("/")
    assert "Plan 1: Basic plan In force 128 working days" in site.read("/basic-plans/1")
    assert "2 isolated sections" in site.read("/phases/3")
    form = re.search(r'name="moment" value="(.*?T14:10)"', site.get("/incidents/2").text)
    board = site.read(site.post("/incidents/2/now", data={"moment": form[1]}).headers["location"])
    assert "On duty 75 crews" in board
    assert "no driver on record" not in board
    seen, waiting = set(), ["/"]
    while waiting:
        path = waiting.pop()
        if path not in seen and OURS.fullmatch(path) and not re.match("/phases/[124]", path):
            seen.add(path)
            response = site.get(path)
            assert response.status_code == 200, path
            if not path.endswith(".zip"):
                waiting += re.findall(r'href="(/[^"?#]*)', response.text)
    assert len(seen) > 25
