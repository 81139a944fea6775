import io
import re
import zipfile
from datetime import timedelta

import pytest
from sqlalchemy import func, select, update

from app.models import AuditEntry, StoredCase, Upload, UploadFile
from app.services.uploads.mappings import remembered
from app.services.uploads.preview import read_now
from solver.tables import clean_tables, from_json, parse_files
from tests.app.pages.railways.world import tiny_world
from tests.app.pages.uploads.flow import answer, confirm
from tests.app.pages.uploads.purposes import NETWORK, TRIAL, trial_form
from tests.app.sites import words
from tests.support.cases import faults_of

CLEAN = "train,station,arrival,departure\n1M,A,,5:40\n1M,B,6:20,\n"
FOREIGN = "Zug;station;arr;dep\n1M;Akanne;;540\n1M;Biwano;620;\n"
ROWS = (("1M", "A", "", "5:40"), ("1M", "B", "6:20", ""))
MAPPED = {"column:timetable:zug": "train", "station:Akanne": "A"}


@pytest.fixture
def railway(site):
    with site.sessions.begin() as session:
        world = tiny_world(session)
    with trial_form(site):
        yield world.railway.id


def send(client, railway="", name="Trial", **files):
    parts = [("files", (f"{stem}.csv", text)) for stem, text in files.items()]
    return client.post("/trial", data={"name": name, "railway": railway}, files=parts)


def shown(site, response):
    return site.read(response.headers["location"])


def stored(site):
    with site.sessions() as session:
        return [from_json(case.tables)["timetable"] for case in session.scalars(select(StoredCase))]


def count(site, model):
    with site.sessions() as session:
        return session.scalar(select(func.count()).select_from(model))


def test_nothing_is_stored_before_the_preview_and_then_only_once(site, railway):
    sent = send(site, 時刻表="列車番号,,1M\n運用,,U1\nAkane,発,540\nBiwano,着,620".encode("cp932"))
    text = shown(site, sent)
    assert "1M A Akane 5:40 U1 1M B Biwano 6:20 U1" in text
    assert "時刻表.csv Read as a grid Shift_JIS" in text
    assert "Trains 1" in text
    assert stored(site) == []
    done = confirm(site, sent)
    again = site.post(sent.headers["location"], data={"use": "again"})
    assert again.headers["location"] == done.headers["location"]
    assert [table.rows for table in stored(site)] == [tuple((*row, "U1") for row in ROWS)]
    assert count(site, UploadFile) == 0


def test_a_question_is_asked_can_be_changed_and_is_not_remembered(site, railway):
    late = CLEAN + "9M,A,,22:00\n9M,B,22:40,\n11M,B,,0:20\n11M,A,1:00,\n"
    sent = send(site, railway, timetable=late)
    assert "Does the train at 0:20 leave tonight or this morning?" in words(confirm(site, sent))
    assert "11M B Biwano 0:20" in shown(site, answer(site, sent, {"small-hours": "morning"}))
    assert "Your answers" in shown(site, sent)
    confirm(site, answer(site, sent, {"small-hours": "tonight"}))
    assert stored(site)[0].rows[-2] == ("11M", "B", "", "24:20")
    assert "1 question" in shown(site, send(site, railway, timetable=late))


def test_questions_about_whole_files(site, railway):
    taxi = "from,to,mode,minutes\nB,D,Такси,50".encode("cp1251")
    sent = send(site, weekday="Train,1,2\nA,5:00,7:40\nB,5:40,7:00", holiday=CLEAN, transfers=taxi)
    assert "B,D,Такси,50 Windows-1251" in shown(site, sent)
    answer(site, sent, {"encoding:transfers.csv": "cp1251"})
    assert "What does this file or sheet hold? holiday.csv timetable Leave" in shown(site, sent)
    text = shown(site, answer(site, sent, {"table:holiday": "ignore"}))
    assert "Why is 7:00 earlier than the time above it? weekday.csv, row 3, column C" in text
    confirm(site, answer(site, sent, {"direction:weekday": "either"}))
    assert stored(site)[0].rows[2:] == (("2", "B", "", "7:00"), ("2", "A", "7:40", ""))


def test_mappings_are_remembered_for_their_railway_until_forgotten(site, railway):
    sent = send(site, railway, fahrplan=FOREIGN, notiz="x")
    assert "this table is missing" in shown(site, sent)
    assert "Missing: train" in shown(site, answer(site, sent, {"table:fahrplan": "timetable"}))
    text = shown(site, answer(site, sent, {"column:timetable:zug": "train"}))
    assert "1 unknown name" in text
    assert "Akanne fahrplan.csv, row 2, station" in text
    assert "Perhaps Akane" in text
    confirm(site, answer(site, sent, {"station:Akanne": "A", "table:notiz": "ignore"}))
    confirm(site, send(site, railway, fahrplan=FOREIGN))
    assert [table.rows for table in stored(site)] == [ROWS, ROWS]
    assert "Missing: train" in shown(site, send(site, fahrplan=FOREIGN))

    path = f"/railways/{railway}/mappings"
    listed = site.as_role("practitioner").read(path)
    assert "zug Column of timetable train admin" in listed
    assert "Forget " not in listed
    assert "notiz" not in listed
    station = re.findall(r'name="mapping" value="(\d+)"', site.get(path).text)[1]
    assert site.post(f"{path}/forget", data={"mapping": [station, "x"]}).status_code == 303
    assert "1 unknown name" in shown(site, send(site, railway, fahrplan=FOREIGN))
    with site.sessions() as session:
        assert session.scalars(select(AuditEntry.what).order_by(AuditEntry.id)).all()[-2:] == [
            "column:timetable:zug=train, station:Akanne=A, table:fahrplan=timetable",
            "station:Akanne",
        ]


def test_a_mapping_can_be_taken_back_on_the_upload_page(site, railway):
    confirm(site, answer(site, send(site, railway, timetable=FOREIGN), MAPPED))
    sent = send(site, railway, timetable=FOREIGN)
    assert "Remembered" in shown(site, sent)
    assert "1 unknown name" in shown(site, answer(site, sent, {"station:Akanne": ""}))
    with site.sessions() as session:
        assert remembered(session, railway) == MAPPED
    mended = {"files": ("timetable.csv", FOREIGN.replace("Akanne", "A"))}
    confirm(site, site.post(sent.headers["location"], files=mended))
    with site.sessions() as session:
        assert remembered(session, railway) == {"column:timetable:zug": "train"}


def test_an_answer_is_remembered_only_if_its_upload_is_used_with_it(site, railway):
    longer = CLEAN + "1M,Depot,6:30,\n"
    sent = answer(site, send(site, railway, timetable=longer), {"station:Depot": "ignore"})
    assert "1 row of timetable.csv with “Depot” is left out." in shown(site, sent)
    assert "earlier upload" not in shown(site, sent)
    site.post(f"{sent.headers['location']}/discard")
    sent = send(site, railway, timetable=longer)
    assert "1 unknown name" in shown(site, sent)

    answer(site, sent, {"station:Depot": "ignore"})
    confirm(site, site.post(sent.headers["location"], files={"files": ("timetable.csv", CLEAN)}))
    refused = send(site, railway, name="refused", timetable=longer)
    confirm(site, answer(site, refused, {"station:Depot": "ignore"}))
    with site.sessions() as session:
        assert remembered(session, railway) == {}


def test_a_remembered_answer_that_drops_something_is_shown_each_time(site, railway):
    longer = CLEAN.replace("departure", "departure,working") + "1M,Depot,6:30,,U1\n"
    dropping = {"station:Depot": "ignore", "column:timetable:working": "ignore"}
    confirm(site, answer(site, send(site, railway, timetable=longer), dropping))
    text = shown(site, send(site, railway, timetable=longer, remarks="who,what\nme,nothing"))
    earlier = "is left out. That was chosen in an earlier upload."
    assert f"1 row of timetable.csv with “Depot” {earlier}" in text
    assert f"The column “working” of timetable.csv {earlier}" in text
    assert "All of remarks.csv is left out." in text
    assert "will not be stored" not in shown(site, send(site, railway, timetable=CLEAN))


def test_a_corrected_file_under_another_name_is_one_question(site, railway):
    sent = send(site, railway, timetable=CLEAN)
    corrected = {"files": ("fixed.csv", CLEAN.replace("6:20", "6:25"))}
    text = shown(site, site.post(sent.headers["location"], files=corrected))
    assert "1 question" in text
    assert "fixed.csv holds the same trains as timetable.csv (1, such as 1M)" in text
    assert "to fix" not in text
    assert "All of timetable.csv is left out" in shown(
        site, answer(site, sent, {"keep:fixed.csv": "fixed.csv"})
    )
    confirm(site, sent)
    assert stored(site)[0].rows == (ROWS[0], ("1M", "B", "6:25", ""))
    with site.sessions() as session:
        assert remembered(session, railway) == {}


def test_a_fault_names_the_users_cell_and_loses_neither_files_nor_answers(site, railway):
    taxi = "from,to,mode,minutes\nB,D,taxi,50"
    sent = send(site, timetable=FOREIGN.replace("620", "<b>"), transfers=taxi)
    text = shown(site, answer(site, sent, MAPPED))
    assert "timetable.csv 3 arr <b> is not a time" in text
    fixed = site.post(sent.headers["location"], files={"files": ("Timetable.csv", FOREIGN)})
    assert "B Biwano D Daimon taxi 50" in shown(site, fixed)
    confirm(site, fixed)
    assert stored(site)[0].rows == ROWS


def test_a_file_that_cannot_be_opened_can_be_removed_and_an_encoding_undone(site, railway):
    sent = send(site, timetable=(CLEAN + "2M,東京,,7:00").encode("cp932"), junk=b"\1")
    page = site.get(sent.headers["location"])
    assert "control byte" in words(page)
    junk = re.findall(r'name="remove" value="(\d+)"', page.text)[1]
    assert "東京" in shown(site, site.post(sent.headers["location"], data={"remove": junk}))
    answer(site, sent, {"encoding:timetable.csv": "utf-8"})
    page = site.get(sent.headers["location"])
    assert "is not text in UTF-8" in words(page)
    assert 'aria-label="Encoding of timetable.csv"' in page.text
    assert answer(site, sent, {"dates": "never"}).status_code == 422


def test_a_reading_that_was_not_seen_is_not_stored(site, railway):
    sent = send(site, timetable=CLEAN)
    path = sent.headers["location"]
    seen = re.search(r'name="use" value="(\w+)"', site.get(path).text)[1]
    other = {"files": ("timetable.csv", CLEAN.replace("1M", "3M"))}
    assert site.post(path, data={"use": seen}, files=other).headers["location"] == path
    assert site.post(path, data={"use": seen}).headers["location"] == path
    assert stored(site) == []


def test_what_the_subject_refuses_is_rolled_back_and_shown(site, railway):
    refused = confirm(site, send(site, name="refused", timetable=CLEAN))
    assert refused.status_code == 422
    assert "Somebody has archived the railway." in words(refused)
    assert (stored(site), count(site, UploadFile)) == ([], 1)


def test_an_upload_is_its_users_own_and_does_not_last(site, railway):
    path = send(site, timetable=CLEAN).headers["location"]
    other = site.as_role("dispatcher")
    assert {other.get(path).status_code, other.post(f"{path}/discard").status_code} == {404}
    with site.sessions.begin() as session:
        session.execute(update(Upload).values(created_at=func.now() - timedelta(days=8)))
    empty = send(site)
    assert "There are no files yet" in shown(site, empty)
    assert (site.get(path).status_code, count(site, UploadFile)) == (404, 0)
    assert site.post(f"{empty.headers['location']}/discard").headers["location"] == "/cases"
    assert count(site, Upload) == 0


def test_without_a_page_answers_are_arguments_and_mappings_hold(site, railway):
    confirm(site, answer(site, send(site, railway, timetable=FOREIGN), MAPPED))
    files = [("timetable.csv", FOREIGN.replace("540", "5.4").replace("620", "6.2").encode())]
    with site.sessions() as session:
        (fault,) = faults_of(read_now, session, TRIAL, files, {}, railway)
        assert fault.question.key == "times:timetable"
        tables = read_now(session, TRIAL, files, {"times": "h.mm"}, railway).survey.tables
    assert tables["timetable"].rows == ROWS


def test_templates_can_be_filled_in_and_read(site, railway):
    def template(name):
        response = site.get(f"/templates/trial/{name}")
        assert response.status_code == 200
        return response.content

    headings = template("timetable.csv")
    assert headings == b"train,station,arrival,departure,working,type,importance,needs\n"
    book = parse_files([("t.xlsx", template("all.xlsx"))])
    assert book["transfers"].columns == ("from", "to", "mode", "minutes", "cost")
    assert zipfile.ZipFile(io.BytesIO(template("all.zip"))).read("timetable.csv") == headings
    grid = template(f"timetable-grid.csv?railway={railway}")
    for old, new in (
        ("Train,,", "1M"),
        ("Akane,arr," + "," * 39 + "\n,dep,", "540"),
        ("Biwano,arr,", "620"),
    ):
        grid = grid.replace(old.encode(), (old + new).encode())
    filled = clean_tables(parse_files([("t.csv", grid)]), TRIAL.layouts, NETWORK)
    assert filled["timetable"].rows == tuple((*row, "") for row in ROWS)
    for name in ("trial/stations.csv", "trial/all.csv", "trial/timetable.pdf", "none/all.zip"):
        assert site.get(f"/templates/{name}").status_code == 404
