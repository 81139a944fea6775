"""An earlier plan in the run form is asked about, as any other upload is."""

import html
import re

from sqlalchemy import func, select

from app.models import Run
from solver import crew
from solver.tables import from_json
from tests.app.plans import BEST, FILES
from tests.app.sites import id_in, words

FORM = {"goal": "least_change", "previous": "upload", "seed": "7", "keep": "4"}
UNKNOWN_HEADING = [
    ("plan_files", ("duties.csv", FILES["duties.csv"])),
    ("plan_files", ("legs.csv", FILES["legs.csv"].replace(b"activity", b"Taetigkeit"))),
]


def test_a_mapped_column_leads_on_to_the_run_as_it_was_asked_for(site):
    case = site.add_case()
    preview = site.post(f"/cases/{case}/runs", data=FORM, files=UNKNOWN_HEADING).headers["location"]
    field = re.search(
        r'name="(answer-[^"]*taetigkeit[^"]*)"', site.get(preview).text, re.IGNORECASE
    )[1]
    site.post(preview, data={html.unescape(field): "activity"})
    use = re.search(r'value="(\w+)">Use these tables and start the run', site.get(preview).text)[1]
    first, second = (id_in(site.post(preview, data={"use": use})) for _ in range(2))
    with site.sessions() as session:
        run = session.get(Run, first)
        assert (first, session.scalar(select(func.count(Run.id)))) == (second, 1)
        assert (run.seed, run.overrides["goal"], run.form["keep"]) == (7, "least_change", ["4"])
        assert crew.read_case(from_json(run.tables), run.overrides).previous == BEST.duties


def test_the_forms_own_faults_come_first(site):
    form = FORM | {"seed": "x"}
    refused = site.post(f"/cases/{site.add_case()}/runs", data=form, files=UNKNOWN_HEADING)
    assert refused.status_code == 422
    assert "Kept from before: duties.csv, legs.csv" in words(refused)
