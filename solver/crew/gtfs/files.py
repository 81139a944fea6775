"""A feed's files, from a zip or a folder. Only those that are asked for are unpacked."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path

from solver.errors import BadInputError, Fault
from solver.messages import msg
from solver.tables import Tables
from solver.tables.archive import Archive
from solver.tables.files import readable, shown_path
from solver.tables.limits import MAX_BYTES, Budget, refuse
from solver.tables.reader import Reader
from solver.tables.text import read_text

_NEEDED = ("routes", "trips", "stops", "stop_times")
_Opener = Callable[[Budget], bytes]


class Files:
    def __init__(self, source: str, members: Mapping[str, _Opener]) -> None:
        self.source = source
        self._members = members
        self._paths = _topmost(source, members)
        faults = [
            Fault(source, msg("has no {name}.txt, which every GTFS feed has", name))
            for name in _NEEDED
            if name not in self._paths
        ]
        if self._paths.keys().isdisjoint(("calendar", "calendar_dates")):
            faults.append(Fault(source, msg("has neither calendar.txt nor calendar_dates.txt")))
        if faults:
            raise BadInputError(faults)

    def reader(self, *names: str) -> Reader:
        """A reader of those of these files that the feed has. They share the limits."""
        tables: Tables = {}
        faults: list[Fault] = []
        budget = Budget()
        for name in names:
            if path := self._paths.get(name):
                try:
                    table = read_text(shown_path(path).name, self._members[path](budget), budget)
                except BadInputError as error:
                    faults += map(_unasked, error.faults)
                    continue
                # Publishers often leave an optional file in place with nothing in it.
                if table.columns or name in _NEEDED:
                    tables[name] = table
        if faults:
            raise BadInputError(dict.fromkeys(faults))
        return Reader(tables)


def _unasked(fault: Fault) -> Fault:
    """The only question that a file can raise is its encoding, which the standard settles."""
    if fault.question is None:
        return fault
    return Fault(fault.table, msg("is not in UTF-8, as GTFS requires. Save it in UTF-8"), fault.row)


def zipped(name: str, data: bytes) -> Files:
    source = shown_path(name).name or "feed"
    Budget().spend_bytes(source, len(data))
    archive = Archive(source, data)
    return Files(source, {member: partial(archive.read, member) for member in archive.names})


def on_disk(path: Path) -> Files:
    source = str(shown_path(str(path)))
    with readable(source):
        if not path.is_dir():
            return zipped(path.name, _read(path, Budget()))
        found = [child for child in sorted(path.iterdir()) if not child.is_dir()]
    return Files(source, {child.name: partial(_read, child) for child in found})


def _read(path: Path, budget: Budget) -> bytes:
    source = str(shown_path(str(path)))
    with readable(source), path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    budget.spend_bytes(source, len(data))
    return data


def _topmost(source: str, members: Iterable[str]) -> dict[str, str]:
    """The files beside stop_times, by their names in the standard."""
    paths = {
        member: path
        for member in members
        if (path := shown_path(member)).suffix.lower() in (".txt", ".csv", ".tsv")
        and "__MACOSX" not in path.parts
    }
    anchors = [path for path in paths.values() if path.stem.lower() == "stop_times"]
    folders = sorted(
        {path.parent for path in anchors or paths.values()}, key=lambda f: (len(f.parts), f)
    )
    if anchors and len(folders) > 1 and len(folders[0].parts) == len(folders[1].parts):
        refuse(source, msg("holds two feeds, {one} and {other}. Give one of them", *folders[:2]))
    found: dict[str, str] = {}
    for member, path in paths.items():
        if path.parent == folders[0] and found.setdefault(path.stem.lower(), member) != member:
            first = shown_path(found[path.stem.lower()]).name
            refuse(source, msg("holds both {one} and {other}. Keep one", first, path.name))
    return found
