"""From a folder, a zip, a workbook or uploaded files to named tables."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath

from solver.errors import BadInputError, Fault
from solver.tables.archive import Archive
from solver.tables.limits import MAX_BYTES, Budget, refuse
from solver.tables.table import Table, Tables, key_of
from solver.tables.text import read_text
from solver.tables.workbook import read_workbook

_TEXT = {".csv", ".tsv", ".txt"}
_WORKBOOK = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
_PROSE = {"readme", "license", "licence", "notes"}
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_KINDS = "CSV files, a zip of them, or a workbook with a sheet per table"

_Found = Iterator[tuple[str, Table]]


def load_tables(path: Path) -> Tables:
    """Read a folder of tables, a zip of them or a workbook. Subfolders are left alone."""
    try:
        if path.is_dir():
            paths = sorted(p for p in path.iterdir() if _is_table(p.name) and not p.is_dir())
        else:
            paths = [path]
    except OSError as error:
        refuse(_printable(str(path)), f"cannot be read: {error.strerror}")
    if not paths:
        refuse(_printable(str(path)), f"holds no tables. Give {_KINDS}")
    budget = Budget()
    return _collect(partial(_read_path, p, budget) for p in paths)


def parse_files(files: Iterable[tuple[str, bytes]]) -> Tables:
    """Read uploaded files, each a name and its content: CSV, zip or workbook."""
    budget = Budget()
    return _collect(partial(_read_upload, name, data, budget) for name, data in files)


def _collect(readers: Iterable[Callable[[], _Found]]) -> Tables:
    tables: Tables = {}
    faults: list[Fault] = []
    for read in readers:
        try:
            for name, table in read():
                key = key_of(name)
                if key in tables:
                    message = f"is a second {key} table, after {tables[key].source}. Keep one"
                    faults.append(Fault(table.source, message))
                tables.setdefault(key, table)
        except BadInputError as error:
            faults += error.faults
    if faults:
        raise BadInputError(dict.fromkeys(faults))
    return tables


def _read_path(path: Path, budget: Budget) -> _Found:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        refuse(_printable(str(path)), "does not exist")
    except OSError as error:
        refuse(_printable(str(path)), f"cannot be read: {error.strerror}")
    return _read_upload(path.name, data, budget)


def _read_upload(name: str, data: bytes, budget: Budget) -> _Found:
    path = _path(name)
    budget.spend_bytes(path.name, len(data))
    if path.suffix.lower() == ".zip" or data.startswith(b"PK\x03\x04"):
        archive = Archive(path.name, data)
        if not archive.is_workbook():
            return _read_archive(archive, budget)
    return _read_file(path, data, budget)


def _read_archive(archive: Archive, budget: Budget) -> _Found:
    """Read the topmost tables, so that a zipped folder reads as the folder does."""
    depths = {name: len(_path(name).parts) for name in archive.names if _is_table(name)}
    if not depths:
        refuse(archive.source, f"holds no tables. Give {_KINDS}")
    top = min(depths.values())

    def read(name: str) -> _Found:
        if archive.names.count(name) > 1:
            refuse(archive.source, f"holds {_path(name)} twice")
        return _read_file(_path(name), archive.read(name, budget), budget)

    names = [name for name, depth in depths.items() if depth == top]
    return iter(_collect(partial(read, name) for name in names).items())


def _read_file(path: PurePosixPath, data: bytes, budget: Budget) -> _Found:
    suffix = path.suffix.lower()
    if suffix in _WORKBOOK or data.startswith((b"PK\x03\x04", _OLD_WORKBOOK)):
        sheets = [pair for pair in read_workbook(path.name, data, budget) if pair[1].columns]
        if len(sheets) == 1 and key_of(sheets[0][0]).rstrip("_0123456789") in ("sheet", "シート"):
            return iter([(path.stem, sheets[0][1])])
        return iter(sheets)
    if suffix not in _TEXT:
        refuse(path.name or "file", f"is not a kind of file that can be read. Give {_KINDS}")
    return iter([(path.stem, read_text(path.name, data, budget))])


def _is_table(name: str) -> bool:
    path = _path(name)
    hidden = path.name.startswith((".", "~$")) or "__MACOSX" in path.parts
    return (
        path.suffix.lower() in _TEXT | _WORKBOOK and not hidden and key_of(path.stem) not in _PROSE
    )


def _path(name: str) -> PurePosixPath:
    return PurePosixPath(_printable(name).replace("\\", "/"))


def _printable(name: str) -> str:
    return "".join(c if c.isprintable() or c == "\u3000" else "\ufffd" for c in name)
