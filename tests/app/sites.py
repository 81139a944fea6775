"""Kouro as its users meet it: over HTTP, and as a command."""

import html
import io
import itertools
import json
import os
import re
import signal
import ssl
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import httpx
import psutil
from sqlalchemy import event

from app.core.database import open_engine, open_sessions
from app.core.resources import DEMO
from app.core.settings import Settings
from app.main.server.application import create_app
from app.main.server.launch import listen, serving
from app.models import Role
from app.services.accounts import sign_ins, tokens, users
from app.web.context import CSRF_HEADER, SESSION_COOKIE, csrf_token
from tests.app.pages.uploads.flow import confirm

# Long enough for the solver to be compiled on a busy machine. No passing test waits it out.
PATIENCE = 400
PASSWORD = "lantern gravel otter ninety"
_NO_CERTIFICATES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def eventually(probe, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := probe()):
        assert time.monotonic() < deadline, "Gave up waiting"
        time.sleep(0.1)
    return result


def words(response):
    """What a page says, without its markup."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def case_files(name):
    return {path.name: path.read_bytes() for path in (DEMO / name).glob("*.csv")}


def id_in(response):
    assert response.status_code == 303, words(response)
    return int(response.headers["location"].rpartition("/")[2])


def sign_in(page, site):
    """Give a browser page the session of this client."""
    cookie = {"name": SESSION_COOKIE, "value": site.cookies[SESSION_COOKIE], "url": site.url}
    page.context.add_cookies([cookie])


class Site(httpx.Client):
    """One person's client. It sends the CSRF header itself, as htmx does."""

    user = None

    def __init__(self, url, sessions=None, app=None):
        # Loading the system's certificates would take longer than most tests.
        super().__init__(base_url=url, timeout=60, trust_env=False, verify=_NO_CERTIFICATES)
        self.url = url
        self.sessions = sessions
        self.app = app
        self._others = ExitStack()

    def __exit__(self, *details):
        self._others.close()
        super().__exit__(*details)

    @property
    def csrf_token(self):
        """Post it twice as the field `csrf_token` to make a double click."""
        return self.headers[CSRF_HEADER]

    def anonymous(self):
        return self._others.enter_context(Site(self.url, self.sessions, self.app))

    def as_role(self, role, depots=(), name=None):
        """A client of a new user. `depots` holds pairs of a railway's id, or None, and a depot."""
        return self.anonymous().become(role, depots, name)

    def become(self, role, depots=(), name=None):
        """Skips the password, whose hash is slow by design."""
        with self.sessions.begin() as session:
            names = (f"{role} {number}".removesuffix(" 1") for number in itertools.count(1))
            name = name or next(each for each in names if not users.named(session, each))
            self.user = users.add(session, name, Role(role), depots)
            secret = sign_ins.begin(session, self.user)
        self.cookies.set(SESSION_COOKIE, secret, domain=self.base_url.host)
        self.headers[CSRF_HEADER] = csrf_token(secret)
        return self

    def with_token(self, **options):
        """A client of the API, in this user's name."""
        client = self.anonymous()
        with self.sessions.begin() as session:
            secret = tokens.create(session, self.user, f"client {id(client)}", **options)
        client.headers["Authorization"] = f"Bearer {secret}"
        return client

    def submit(self, page, action=None, **fields):
        """Open a page and post its form, with the token that the page gave."""
        token = re.search(r'name="csrf_token" value="(.*?)"', self.get(page).text)[1]
        response = self.post(action or page, data={"csrf_token": token, **fields})
        self.headers[CSRF_HEADER] = csrf_token(self.cookies.get(SESSION_COOKIE, ""))
        return response

    @contextmanager
    def counting_queries(self):
        queries = []

        def note(_connection, _cursor, statement, *_):
            # A session is marked as seen once a minute, which must not upset a count.
            if not statement.startswith("UPDATE sign_ins SET last_seen_at"):
                queries.append(statement)

        event.listen(self.sessions.kw["bind"], "before_cursor_execute", note)
        try:
            yield queries
        finally:
            event.remove(self.sessions.kw["bind"], "before_cursor_execute", note)

    def upload(self, files, name="", to="/cases", **fields):
        """Send the files, and use them if their preview offers that."""
        parts = [("files", file) for file in files.items()]
        return confirm(self, self.post(to, data={"name": name, **fields}, files=parts))

    def add_case(self, folder="tiny", name="", **more_files):
        extra = {f"{table}.csv": text.encode() for table, text in more_files.items()}
        return id_in(self.upload(case_files(folder) | extra, name))

    def start_run(self, case, **form):
        return id_in(self.post(f"/cases/{case}/runs", data=form))

    def read(self, path):
        response = self.get(path)
        assert response.status_code == 200, words(response)
        return words(response)

    def figures(self, plan):
        """The summary in the download of the plan at this path."""
        with zipfile.ZipFile(io.BytesIO(self.get(f"{plan}/plan.zip").content)) as archive:
            return json.loads(archive.read("summary.json"))

    def wait_for_a_first_plan(self, run):
        def can_be_stopped():
            progress = self.get(f"/runs/{run}/progress").text
            assert progress, self.read(f"/runs/{run}")
            return 'id="stop">' in progress

        eventually(can_be_stopped)

    def wait_for_end(self, run):
        """The path of the run's plan, if it has exactly one."""
        eventually(lambda: not self.get(f"/runs/{run}/progress").text)
        return self.get(f"/runs/{run}/progress").headers.get("hx-redirect")


@contextmanager
def pages(sessions, demo=False, **settings):
    """The application and its address."""
    app = create_app(Settings(**settings), sessions, "127.0.0.1", demo=demo)
    with listen("127.0.0.1", 0) as listener, serving(app, listener):
        yield app, f"http://127.0.0.1:{listener.getsockname()[1]}"


@contextmanager
def site_without_worker(database_url, **options):
    engine = open_engine(database_url)
    sessions = open_sessions(engine)
    try:
        with pages(sessions, **options) as (app, url), Site(url, sessions, app) as site:
            yield site.become("admin")
    finally:
        engine.dispose()


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Command:
    """One `kouro` process. It remembers its descendants, so that none outlives the test."""

    quiet = False

    def __init__(self, arguments, program=(sys.executable, "-P", "-m", "app"), env=None, **options):
        handle, name = tempfile.mkstemp()
        self._log = Path(name)
        self._seen = set()
        self._site = None
        self.process = subprocess.Popen(
            [*program, *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            stdout=handle,
            stderr=handle,
            env=os.environ | (env or {}),
            start_new_session=True,
            **options,
        )
        os.close(handle)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.descendants()
        if self._site:
            self._site.close()
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(60)
        self.process.kill()
        self.process.wait()
        for process in self.survivors():
            with suppress(psutil.NoSuchProcess):
                process.kill()
        if not self.quiet:
            print(self.output)
        self._log.unlink()

    @property
    def output(self):
        return self._log.read_text()

    def wait_for(self, pattern):
        def printed():
            ended = self.process.poll() is not None
            found = re.search(pattern, self.output)
            assert found or not ended, self.output
            return found

        return eventually(printed)

    def events(self, name, **details):
        """The lines of its log that are this event, with these details."""
        whole = self.output.rpartition("\n")[0].splitlines()
        logged = [json.loads(line) for line in whole if line.startswith("{")]
        return [each for each in logged if each.items() >= {"event": name, **details}.items()]

    def wait_for_event(self, name, seconds=PATIENCE, **details):
        def logged():
            assert self.process.poll() is None, self.output
            return self.events(name, **details)

        return eventually(logged, seconds)[0]

    @property
    def url(self):
        return self.wait_for(r"ready at (\S+)\n(?s:.*)Ctrl-C")[1]

    @property
    def set_up_link(self):
        """The address that makes the first admin, if this start printed one."""
        found = re.search(re.escape(self.url) + r"/set-up/\S+", self.output)
        return found and found[0]

    @property
    def site(self):
        """Signed in as an admin, in whichever way this server offers."""
        if self._site is None:
            self._site = site = Site(self.url)
            admin = {"name": "admin", "password": PASSWORD}
            if self.set_up_link:
                response = site.submit(self.set_up_link, **admin, password_again=PASSWORD)
            elif "--demo" in self.process.args:
                response = site.submit("/sign-in", "/sign-in/demo", role="admin")
            else:
                response = site.submit("/sign-in", **admin)
            assert response.status_code == 303, words(response)
        return self._site

    def descendants(self, containing=""):
        found = []
        if self.process.poll() is None:
            for child in psutil.Process(self.process.pid).children(recursive=True):
                self._seen.add(child)
                with suppress(psutil.NoSuchProcess):
                    if is_running(child) and containing in " ".join(child.cmdline()):
                        found.append(child)
        return found

    def survivors(self):
        return [process for process in self._seen if is_running(process)]

    def end(self, number=signal.SIGINT):
        """Signal its process group, as a terminal does, and return its exit status."""
        self.descendants()
        os.killpg(self.process.pid, number)
        return self.process.wait(60)
