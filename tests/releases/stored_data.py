"""A small data folder in mid-use, made through the pages of a real server. All of it is synthetic.

A backup leaves out the queue's jobs and the workers, so the record is a dump of the whole database.
"""

import html
import io
import json
import re
import signal
import socket
import subprocess
import tempfile
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.sql import SQL, Identifier

from tests.app.sites import PASSWORD, Command, eventually, words
from tests.releases.product import embedded_postgres
from tests.releases.surface import pages

OTHERS = ("locos", "pairings", "shunting")
NOTE, COMMENT, REASON = "Synthetic note: 休憩が短い", "Synthetic comment", "Synthetic reason"
# These hold nothing that a later release needs.
_DISPOSABLE = {"postgres.log", "serve.lock"}
_FEED = {
    "routes": "route_id,route_long_name,route_type\nR,Synthetic coast line,2\n",
    "stops": "stop_id,stop_name,stop_lat,stop_lon\nA,Akane,35.0,135.0\nB,Biwano,35.1,135.0\n",
    "calendar_dates": "service_id,date,exception_type\nday,20260302,1\n",
    "trips": "route_id,service_id,trip_id\nR,day,up\nR,day,down\n",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "up,08:00:00,08:00:00,A,1\nup,08:10:00,08:10:00,B,2\n"
    "down,09:00:00,09:00:00,B,1\ndown,09:10:00,09:10:00,A,2\n",
}
_ROSTER = {
    "roster.csv": b"day,duty\n1,3\n2,2\n3,1\n4,4\n5,~\n6,off\n7,off\n",
    "crew_members.csv": "employee,name,position\n101,架空 一郎,1\n102,Synthetic Two,2\n".encode(),
}
_TIMES = """
    SELECT table_name, column_name FROM information_schema.columns
    WHERE table_schema = 'public' AND data_type = 'timestamp with time zone'
"""


def load_data(release, folder):
    """Make `folder` as the release left it an hour ago. Returns the notes on what it holds."""
    notes = json.loads((release / "data.json").read_text("utf-8"))
    with embedded_postgres(folder) as server, psycopg.connect(server.url) as database:
        assert _layout(folder, server.url) == notes["layout"]
        database.execute((release / "data.sql").read_text("utf-8"))
        # With the triggers off, since some refuse any update.
        database.execute("RESET search_path; SET session_replication_role = replica")
        later = SQL("UPDATE {0} SET {1} = {1} + (now() - interval '1 hour' - %s::timestamptz)")
        for names in database.execute(_TIMES).fetchall():
            database.execute(later.format(*map(Identifier, names)), [notes["made_at"]])
    return notes


def _layout(folder, url):
    """Where in a data folder Kouro looks for its data."""
    kept = sorted({path.name for path in folder.iterdir()} - _DISPOSABLE)
    return {"files": kept} | {key: conninfo_to_dict(url)[key] for key in ("user", "dbname")}


def use_upload(site, upload):
    """Press the preview's main button. Returns the address of what came of it."""
    preview = site.get(upload)
    button = re.search(r'name="use" value="(\w+)"', preview.text)
    assert button, f"{upload}: {words(preview)}"
    return _post(site, upload, use=button[1])


def ended(api, run):
    """The run as the API gives it, once it has ended."""

    def final():
        found = api.get(f"/api/v1{run}").raise_for_status().json()
        return found["status"] not in ("queued", "running") and found

    return eventually(final)


def record_data():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        with Command(("serve", "--port", 0, "--workers", 0, "--data-dir", folder)) as server:
            notes = _work_in(server.site, folder)
        with embedded_postgres(folder) as postgres:
            notes |= {"layout": _layout(folder, postgres.url), "made_at": str(datetime.now(UTC))}
            dump = _dump(postgres)
    return {"data.sql": dump, "data.json": json.dumps(notes, indent=1, ensure_ascii=False) + "\n"}


def _dump(postgres):
    program = Path(postgres.process().exe()).with_name("pg_dump")
    options = ("--no-owner", "--no-privileges", "--inserts", "--encoding=UTF8")
    dump = subprocess.check_output([program, *options, postgres.url]).decode()
    # Without pg_dump's remarks and the commands for psql, and with no machine in a worker's name.
    dump = re.sub(r"^(--|\\(un)?restrict ).*\n", "", dump, flags=re.MULTILINE)
    return re.sub(r"\n{2,}", "\n", dump).replace(f"'{socket.gethostname()}:", "'machine:").lstrip()


def _work_in(site, folder):
    form = {"token_name": "Synthetic client", "days": "90"}
    made = site.post("/account/tokens", data=form, follow_redirects=True)
    token, api = re.search(r"kouro_[\w-]{20,}", made.text)[0], site.anonymous()
    api.headers["Authorization"] = f"Bearer {token}"
    tiny = _unzipped(site.get("/cases/example.zip"))
    examples = {name: _unzipped(site.get(f"/planners/{name}/example.zip")) for name in OTHERS}
    _add_railway(site, tiny)
    cases = {
        name: _upload(site, f"/planners/{name}/new?incident=1", files, name=f"Synthetic {name}")
        for name, files in examples.items()
    }
    _post(site, f"{cases['locos']}/delays", task="T1", delay="30")

    with Command(("worker", "--data-dir", folder)) as worker:
        starts = ["/phases/1/runs", *(f"{case}/run" for case in cases.values())]
        plans = [f"/plans/{ended(api, _post(site, start))['plan_ids'][0]}" for start in starts]
        # The worker is still loading the crew planner when it is killed.
        running = _post(site, "/phases/1/runs", goal="lighter_duties", spare_days_percent="20")
        worker.wait_for_event("run_started", run=int(running.rpartition("/")[2]))
        worker.end(signal.SIGKILL)
    assert api.get(f"/api/v1{running}").json()["status"] == "running"

    _review_and_publish(site, plans[0])
    options = {"goal": "least_change", "previous": "1", "keep": "1", "unavailable_duty": "2"}
    lock = {"lock_action": "assign", "lock_train": "11M", "lock_duty": "3"}
    with_options = _post(site, "/phases/1/runs", **options, **lock, seed="7", time_limit="600")
    queued = [_post(site, f"{case}/run", seed="7") for case in cases.values()]
    earlier = _unzipped(site.get(f"{plans[0]}/plan.zip"))
    by_hand = _upload(site, "/phases/1/plans", earlier, name="Synthetic plan")
    edited = _post(site, f"{by_hand}/edits", how="suspend", source="2").partition("?")[0]
    _post(site, "/phases/2/closure", closed='["D", "E"]', edit_version="0")
    feed = {f"{name}.txt": text for name, text in _FEED.items()}
    _post(site, "/gtfs", {"feed.zip": _zipped(feed)}, "feed")
    return {
        "cookies": {"kouro_session": site.cookies["kouro_session"]},
        "csrf_token": site.csrf_token,
        "password": PASSWORD,
        "token": token,
        "unfinished_runs": [running, with_options, *queued],
        "run_with_options": with_options,
        "uploads": _leave_uploads(site, tiny, earlier, examples, cases),
        "plans": {p: api.get(f"/api/v1{p}").json()["summary"] for p in [*plans, by_hand, edited]},
        "pages": _open_pages(site, plans, cases),
    }


def _add_railway(site, tiny):
    _post(site, "/railways/new", name="Synthetic Railway")
    _upload(site, "/railways/1/upload", _only(tiny, "stations", "depots", "transfers"))
    rules = {"rule-pull_out": "15", "rule-pull_in": "10", "reason": REASON, "save": "yes"}
    _save_rules(site, "/railways/1/rules/edit", rules)
    basic = _only(tiny, "timetable", "basic_duties")
    _upload(
        site, "/railways/1/basic-plans/new", basic, name="Drivers", crew="drivers", days="daily"
    )
    _post(site, "/railways/1/rosters", depot="Biwano", basic_plan="1", starts_on="2026-09-07")
    _upload(site, "/rosters/1/upload", _ROSTER, month="2026-09")
    _post(site, "/rosters/1/roll-out?month=2026-09")
    _post(site, "/railways/1/incidents/new", name="Typhoon")
    for name, first, last in (("Phase 1", "07", "13"), ("Phase 2", "14", "20")):
        dates = {"starts_on": f"2026-09-{first}", "ends_on": f"2026-09-{last}"}
        _post(site, "/incidents/1/phases/new", name=name, basic_plan="1", **dates)
    _upload(site, "/phases/1/timetables/new", _only(tiny, "timetable"), note="Synthetic timetable")


def _save_rules(site, path, form):
    """The first post shows what the change would do, and the second saves it."""
    shown = site.post(path, data=form).text
    _post(site, path, **form, seen=re.search(r'name="seen" value="(\w+)"', shown)[1])


def _review_and_publish(site, plan):
    _post(site, f"{plan}/review-request")
    _post(site, f"{plan}/review/duty?duty=1", verdict="concern", reason="short_meal", note=NOTE)
    _post(site, f"{plan}/comments?kind=duty&name=1", text=COMMENT)
    _post(site, f"{plan}/review/rating", efficiency="4", workload="3", fairness="5")
    _post(site, f"{plan}/approval", depot="Biwano")
    _post(site, f"{plan}/publish", reason=REASON, replaces="0")


def _leave_uploads(site, tiny, earlier, examples, cases):
    """One of each purpose, since an upload stores its purpose and the rest of its form."""
    timetable, basic = _only(tiny, "timetable"), _only(tiny, "timetable", "basic_duties")
    uploads = [
        _post(site, "/railways/1/upload", _only(tiny, "transfers")),
        _post(site, "/railways/1/basic-plans/new", basic, name="B", crew="drivers", days="holiday"),
        _post(site, "/basic-plans/1/upload", timetable),
        _post(site, "/rosters/1/upload", _ROSTER, month="2026-10"),
        _post(site, "/phases/1/timetables/new", timetable, note="Synthetic second timetable"),
        _post(site, "/phases/1/plans", earlier, name="Synthetic second plan"),
        _post(site, "/cases", tiny, name="Synthetic crew"),
    ]
    for name, files in examples.items():
        uploads.append(_post(site, f"/planners/{name}/new?incident=1", files, name="Synthetic"))
        uploads.append(_post(site, f"{cases[name]}/tables", _only(files, "rules")))
    # Files that cannot be read as they are hold their run back at a preview.
    lacking = _only(earlier, "duties")
    form = {"goal": "least_change", "previous": "upload", "seed": "5"}
    held = _post(site, "/phases/1/runs", lacking, "plan_files", **form)
    return [*uploads, _post(site, held, _only(earlier, "legs"))]


def _open_pages(site, plans, cases):
    """Each address that opens, with some words that it must still show."""
    said = {
        "/": "Published",
        "/account": "Synthetic client",
        "/audit": "Synthetic plan",
        "/gtfs/1?date=2026-03-02": "Synthetic coast line",
        "/phases/2/closure/draft": "21D",
        "/plans/1/publish": REASON,
        "/plans/1/review": NOTE,
        "/plans/1/review/duty?duty=1": COMMENT,
        "/railways/1/rules/versions": REASON,
        "/rosters/1?month=2026-09": "架空 一郎",
    }
    for path, text in said.items():
        assert text in html.unescape(site.get(path).text), path
    opened = {}
    for method, path in map(str.split, pages()):
        kinds = {"plans": plans, "cases": cases.values()}.get(path.split("/")[1], ())
        tried = [re.sub(r"^/\w+/1", each, path) for each in kinds] or [path]
        # That page starts a search of its own.
        if method == "GET" and not path.endswith("/unreachable"):
            opened |= {each: "" for each in tried if site.get(each).status_code == 200}
    return dict(sorted((opened | said).items()))


def _post(site, path, files=None, field="files", /, **form):
    parts = [(field, file) for file in files.items()] if files else None
    reply = site.post(path, data=form, files=parts)
    assert reply.status_code in (200, 303), f"{path}: {words(reply)}"
    return reply.headers.get("location")


def _upload(site, path, files, /, **form):
    return use_upload(site, _post(site, path, files, **form))


def _only(files, *tables):
    return {f"{table}.csv": files[f"{table}.csv"] for table in tables}


def _unzipped(reply):
    with zipfile.ZipFile(io.BytesIO(reply.content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.endswith(".csv")}


def _zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return buffer.getvalue()
