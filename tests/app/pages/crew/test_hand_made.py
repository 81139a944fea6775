from app.models import StoredPlan
from tests.app.pages.crew.store import duties_of, edit, listed, saved
from tests.app.pages.railways.world import tiny_world
from tests.app.pages.uploads.flow import confirm
from tests.app.plans import FILES
from tests.app.sites import words


def upload(site, place, files=FILES, name=""):
    parts = [("files", file) for file in files.items()]
    return confirm(site, site.post(f"{place}/plans", data={"name": name}, files=parts))


def changed(table, old, new):
    assert old in FILES[table]
    return {table: FILES[table].replace(old, new)}


def test_a_plan_uploaded_for_a_phase_is_checked_and_has_its_author(site):
    with site.sessions.begin() as session:
        phase = tiny_world(session).phase
    assert "Upload a hand-made plan" in site.read(f"{phase.path}/plans/new")
    plan = saved(upload(site, phase.path, name="Depot’s own"))
    assert "Depot’s own Draft Checked: every duty keeps every rule." in site.read(f"/plans/{plan}")
    assert "Uploaded. admin" in site.read(f"/plans/{plan}/versions")


def test_a_plan_that_breaks_rules_is_stored_with_them_and_can_be_mended(site):
    files = changed("duties.csv", b"1,Biwano,day,6:10", b"1,Biwano,day,6:20")
    files |= changed("legs.csv", b"21D,D,E,10:00", b"21D,D,E,10:01")
    files["duties.csv"] += b"9,Biwano,day,6:00,7:00\n"
    plan = saved(upload(site, f"/cases/{site.add_case()}", files))
    page = site.read(f"/plans/{plan}")
    assert "It breaks 3 rules, so it cannot be published." in page
    assert "Duty 1 clocks in at 6:20, but “Sign-on time” (20) gives 6:10" in page
    assert listed(site, f"/plans/{plan}?problem=broken") == ["1", "9", "2"]
    for duty in "129":
        for view in ("", "/diagrams", "/graph"):
            assert "It breaks 1 rule" in site.read(f"/plans/{plan}{view}?duty={duty}")
    for how, duty in (("mend", "1"), ("mend", "2"), ("suspend", "9")):
        with site.sessions() as session:
            assert not session.get(StoredPlan, plan).legal
        plan = saved(edit(site, plan, how=how, source=duty))
    assert "Checked: every duty keeps every rule." in site.read(f"/plans/{plan}")
    assert duties_of(site, plan)["2"] == "taxi* 21D 22D 23D 24D taxi*"


def test_the_uncovered_trips_of_an_upload_are_worked_out(site):
    files = {name: b"\n".join(text.splitlines()[:7]) for name, text in FILES.items()}
    files["duties.csv"] = b"\n".join(FILES["duties.csv"].splitlines()[:2])
    page = site.read(f"/plans/{saved(upload(site, f'/cases/{site.add_case()}', files))}")
    assert "Checked: every duty keeps every rule." in page
    assert "5 trips have no driver" in page


def test_tables_that_cannot_be_read_are_refused_with_the_place(site):
    case = f"/cases/{site.add_case()}"
    twice = FILES | {"duties.csv": FILES["duties.csv"] + b"1,Biwano,day,6:10,13:55\n"}
    assert "duties.csv 5 duty 1 is already in row 2" in words(upload(site, case, twice))
    late = FILES | changed("legs.csv", b"6:30,7:00", b"soon,7:00")
    assert "legs.csv 2 start soon" in words(upload(site, case, late))
    assert site.get("/plans/1").status_code == 404
