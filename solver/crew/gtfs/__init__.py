"""A crew case from one day of a GTFS feed."""

from pathlib import Path

from solver.crew.gtfs import files
from solver.crew.gtfs.day import ImportedDay, import_day
from solver.crew.gtfs.feed import Feed
from solver.crew.gtfs.proposal import Proposal

__all__ = ["Feed", "ImportedDay", "Proposal", "import_day", "load_feed", "parse_feed"]


def load_feed(path: Path) -> Feed:
    """Read a zip or a folder. Raise `BadInputError` with every fault."""
    return Feed(files.on_disk(path))


def parse_feed(name: str, data: bytes) -> Feed:
    """Read an uploaded zip. Raise `BadInputError` with every fault."""
    return Feed(files.zipped(name, data))
