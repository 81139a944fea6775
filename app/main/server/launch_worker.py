"""Start `kouro worker`, which needs none of the pages."""

from pathlib import Path

from app.main.server.databases import migrated, plain_refusals, running_database_url
from app.main.server.surroundings import prepare
from app.main.worker.process import work


def launch_worker(data_dir: Path | None) -> None:
    with plain_refusals():
        settings = prepare(data_dir)
        url = running_database_url(settings)
        with migrated(settings):
            print("The worker is waiting for runs. Ctrl-C stops it.", flush=True)
        work(url, settings)
