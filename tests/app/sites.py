"""Kouro as its users meet it: over HTTP, and as a command."""

import html
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil

from app.database import migrate, open_engine, open_sessions
from app.demo import FOLDER
from app.server.launch import listen, serving
from app.settings import Settings
from app.web.application import create_app

# Long enough for the solver to be compiled on a busy machine. No passing test waits it out.
PATIENCE = 400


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
    return {path.name: path.read_bytes() for path in (FOLDER / name).glob("*.csv")}


def id_in(response):
    assert response.status_code == 303, words(response)
    return int(response.headers["location"].rpartition("/")[2])


class Site(httpx.Client):
    sessions = None

    def __init__(self, url):
        super().__init__(base_url=url, timeout=60, trust_env=False)
        self.url = url

    def upload(self, files, name=""):
        parts = [("files", file) for file in files.items()]
        return self.post("/cases", data={"name": name}, files=parts)

    def add_case(self, folder="tiny", name="", **more_files):
        extra = {f"{table}.csv": text.encode() for table, text in more_files.items()}
        return id_in(self.upload(case_files(folder) | extra, name))

    def start_run(self, case, **form):
        return id_in(self.post(f"/cases/{case}/runs", data=form))

    def read(self, path):
        response = self.get(path)
        assert response.status_code == 200, words(response)
        return words(response)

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
def site_without_worker(database_url, **settings):
    engine = open_engine(database_url)
    try:
        migrate(engine)
        sessions = open_sessions(engine)
        app = create_app(Settings(**settings), sessions, "127.0.0.1")
        with (
            listen("127.0.0.1", 0) as listener,
            serving(app, listener),
            Site(f"http://127.0.0.1:{listener.getsockname()[1]}") as site,
        ):
            site.sessions = sessions
            yield site
    finally:
        engine.dispose()


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Command:
    """One `kouro` process. It remembers its descendants, so that none outlives the test."""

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

    @property
    def site(self):
        self._site = self._site or Site(self.wait_for(r"ready at (\S+)\n")[1])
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
