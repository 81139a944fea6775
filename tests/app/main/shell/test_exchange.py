import zipfile

from tods_validate import validate_feed

from tests.solver.crew.exchange.feeds import valley, zipped
from tests.support.cases import DATED
from tests.support.outside import ROOT
from tests.support.shell import kouro

TINY = ROOT / "tests/cases/tiny"


def test_from_a_feed_to_a_plan_and_back(tmp_path):
    feed, case, plan, out = (tmp_path / name for name in ("feed.zip", "case", "plan", "tods"))
    feed.write_bytes(zipped(valley()))
    routes = "--route", "main", "--route", "Valley bus"
    done = kouro("import-gtfs", feed, "--date", "2026-03-02", "--out", case, *routes)
    assert done.exit_code == 0
    assert "Workings inferred" in done.stdout
    assert "Depots: A, C\n" in done.stdout
    assert "Wrote a case of 14 trains" in done.stdout
    assert kouro("plan", "crew", case, "--out", plan, "--time-limit", 5).exit_code == 0
    done = kouro("export-tods", case, plan, "--out", out)
    assert "for 2026-03-02 to" in done.stdout
    assert validate_feed(out, feed).findings == []


def test_every_bad_argument_of_an_import_is_listed_and_nothing_is_written(tmp_path):
    done = kouro(
        "import-gtfs", tmp_path / "no.zip", "--date", "03/04/2026", "--out", tmp_path / "c"
    )
    assert done.exit_code == 2
    assert '--date: "03/04/2026" could be' in done.stderr
    assert "no.zip: does not exist" in done.stderr
    assert not list(tmp_path.iterdir())


def test_an_export_takes_dates_and_a_roster_and_can_be_a_zip(tmp_path):
    roster, out = tmp_path / "who.csv", tmp_path / "tods.zip"
    roster.write_text("date,employee,duty\n2026-03-03,007,1\n2026-04-01,007,1\n")
    arguments = "export-tods", TINY, TINY / "plan", "--out", out, "--roster", roster
    assert kouro(*arguments, "--date", "2026-03-02", "--until", "2026-03-04").exit_code == 0
    with zipfile.ZipFile(out) as archive:
        assert archive.read("calendar_dates_supplement.txt").count(b"kouro-20260302,") == 3
        worked = archive.read("employee_run_dates.txt").decode()
    assert "20260303" in worked
    assert "20260401" not in worked

    assert "--until" in kouro(*arguments, "--date", "2026-03-02", "--until", "2026-03-01").stderr
    roster.write_text("date,employee,duty\n2026-03-03,007,77\n")
    assert 'who.csv row 2, duty: "77" is not a duty' in kouro(*arguments).stderr
    assert "is also being read" in kouro("export-tods", TINY, TINY / "plan", "--out", TINY).stderr


def test_a_dated_plan_is_exported_for_its_own_dates_or_some_of_them(tmp_path):
    roster, out = tmp_path / "who.csv", tmp_path / "tods.zip"
    roster.write_text("date,employee,duty\n2026-03-02,007,1\n2026-03-03,008,4\n")
    arguments = "export-tods", DATED, DATED / "plan", "--out", out, "--roster", roster

    def worked(*more):
        assert kouro(*arguments, *more).exit_code == 0
        with zipfile.ZipFile(out) as archive:
            rows = archive.read("employee_run_dates.txt").decode().split()[1:]
        return [(row[4:8], row.split(",")[2]) for row in rows]

    assert worked() == [("0302", "1"), ("0303", "4/1"), ("0304", "4/2")]
    assert worked("--date", "2026-03-03") == [("0303", "4/1"), ("0304", "4/2")]
    refused = kouro(*arguments, "--date", "2026-03-09")
    assert "is not one of the case's dates, 2026-03-02 to 2026-03-04" in " ".join(
        refused.stderr.split()
    )
