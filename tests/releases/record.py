"""Record what this release offers and stores, for the later ones to keep.

Run `python -m tests.releases.record` on the commit that is released, and commit the new folder.
It needs the `pg_dump` of the PostgreSQL that Kouro starts. Never change a released record.
"""

import sys
import tomllib

from tests.releases import records
from tests.releases.stored_data import record_data
from tests.releases.surface import KINDS


def main():
    project = tomllib.loads((records.FOLDER.parents[1] / "pyproject.toml").read_text("utf-8"))
    folder = records.FOLDER / project["project"]["version"]
    if folder.exists():
        sys.exit(f"{folder.name} has its record. Raise the version in pyproject.toml first.")
    files = {f"{name}.txt": records.write(kind()) for name, kind in KINDS.items()} | record_data()
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")


if __name__ == "__main__":
    main()
