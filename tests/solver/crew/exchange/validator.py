"""`tods-validate`, run on files held in memory."""

import csv
import io

from tods_validate import validate_feed

from app.core.packing import zip_files


def findings(folder, files, feed):
    """Every error and warning against the feed, which is a zip's bytes."""
    (folder / "tods.zip").write_bytes(zip_files(files))
    (folder / "feed.zip").write_bytes(feed)
    result = validate_feed(folder / "tods.zip", folder / "feed.zip")
    return [f"{found.rule_id}: {found.message}" for found in result.errors + result.warnings]


def rows(files, name):
    return list(csv.DictReader(io.StringIO(files[f"{name}.txt"].decode())))
