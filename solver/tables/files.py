"""From a folder, a zip, a workbook or uploaded files to named tables."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from solver.errors import BadInputError, Fault
from solver.messages import listed, msg
from solver.tables.answers import Answers, check_answers
from solver.tables.archive import Archive
from solver.tables.cleaning.vocabulary import table_names
from solver.tables.limits import MAX_FILES, Budget, refuse
from solver.tables.spelling.words import fold
from solver.tables.table import Saved, Table, Tables, key_of
from solver.tables.text import read_text
from solver.tables.workbooks import OLD_WORKBOOK, ZIPPED, read_workbook

_TEXT = {".csv", ".tsv", ".txt", ".tab"}
_WORKBOOK = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
_PROSE = {"readme", "license", "licence", "notes", "メモ", "説明", "はじめに"}
_GIVE = msg(". Give CSV files, a zip of them, or a workbook with a sheet per table")
_UNNAMED = re.compile(r"(?:sheet|シート|tabelle|feuil|hoja|foglio|blad|book|data|untitled)_?[0-9]*")

_Found = Iterable[tuple[str, Table]]


def load_tables(path: Path, answers: Answers | None = None) -> Tables:
    """Read a folder of tables, a zip of them or a workbook. `answers` settle what is ambiguous."""
    source = _printable(str(path))
    with readable(source):
        paths = _tables_in(path) if path.is_dir() else [path]
    if not paths:
        refuse(source, msg("holds no tables") + _GIVE)
    files = _Files(answers)
    return _collect(source, [partial(files.path, each) for each in paths])


def parse_files(files: Iterable[tuple[str, bytes]], answers: Answers | None = None) -> Tables:
    """Read uploaded files, each a name and its content: CSV, zip or workbook."""
    reader = _Files(answers)
    return _collect("upload", [partial(reader.upload, name, data) for name, data in files])


def is_unnamed(key: str) -> bool:
    """`Sheet1` says nothing about what the next `Sheet1` holds."""
    return _UNNAMED.fullmatch(key) is not None


@contextmanager
def readable(source: str) -> Iterator[None]:
    """Make a fault of a file or folder that cannot be read."""
    try:
        yield
    except FileNotFoundError:
        refuse(source, msg("does not exist"))
    except OSError as error:
        refuse(source, msg("cannot be read: {cause}", error.strerror))


def _tables_in(folder: Path) -> list[Path]:
    """Subfolders are left alone, unless there is nothing else but one, as unzipping leaves it."""
    entries = sorted(folder.iterdir())
    tables = [path for path in entries if _is_table(path.name) and not path.is_dir()]
    folders = [p for p in entries if p.is_dir() and not p.is_symlink() and not _is_hidden(p.name)]
    return _tables_in(folders[0]) if not tables and len(folders) == 1 else tables


def _collect(source: str, readers: list[Callable[[], _Found]]) -> Tables:
    if len(readers) > MAX_FILES:
        refuse(source, msg("holds more than {most:,} files", MAX_FILES))
    tables: Tables = {}
    faults: list[Fault] = []
    for read in readers:
        try:
            faults += _gather(read(), tables)
        except BadInputError as error:
            faults += error.faults
    if faults:
        raise BadInputError(dict.fromkeys(faults))
    return tables


def _gather(found: _Found, tables: Tables) -> list[Fault]:
    """Add one file's tables. A second copy of a whole workbook is one fault, not one a sheet."""
    seconds: dict[str, Table] = {}
    for name, table in found:
        key = key_of(name)
        if key in tables and table.saved and fold(key) not in table_names():
            key = key_of(f"{table.saved.book} {name}")
        if tables.setdefault(key, table) is not table:
            seconds[key] = table
    if len(seconds) == 1:
        ((key, table),) = seconds.items()
        message = msg("is a second {table} table, after {file}. Keep one", key, tables[key].source)
        return [Fault(table.source, message)]
    if not seconds:
        return []
    message = msg(
        "holds the same tables as {files} ({tables}). Keep one of each",
        _files_of(tables[key] for key in seconds),
        listed(seconds),
    )
    return [Fault(_files_of(seconds.values()), message)]


def _files_of(tables: Iterable[Table]) -> str:
    return ", ".join(dict.fromkeys((t.saved and t.saved.file) or t.source for t in tables))


class _Files:
    """Reads the files of one case, which share the limits and the answers."""

    def __init__(self, answers: Answers | None) -> None:
        self._answers = check_answers(answers or {})
        self._budget = Budget()

    def path(self, path: Path) -> _Found:
        with readable(_printable(str(path))), path.open("rb") as file:
            if (size := path.stat().st_size) > self._budget.bytes:
                self._budget.spend_bytes(_printable(path.name), size)
            data = file.read(self._budget.bytes + 1)
        return self.upload(path.name, data)

    def upload(self, name: str, data: bytes) -> _Found:
        path = shown_path(name)
        self._budget.spend_bytes(path.name, len(data))
        if path.suffix.lower() == ".zip" or data.startswith(ZIPPED):
            archive = Archive(path.name, data)
            if not archive.is_workbook():
                return self._archive(archive)
        return self._file(path, data)

    def _archive(self, archive: Archive) -> _Found:
        """Read the topmost tables, so that a zipped folder reads as the folder does."""
        depths = {name: len(shown_path(name).parts) for name in archive.names if _is_table(name)}
        if not depths:
            refuse(archive.source, msg("holds no tables") + _GIVE)
        top = min(depths.values())

        def read(name: str) -> _Found:
            if archive.names.count(name) > 1:
                refuse(archive.source, msg("holds {file} twice", shown_path(name)))
            return self._file(shown_path(name), archive.read(name, self._budget))

        names = [name for name, depth in depths.items() if depth == top]
        return _collect(archive.source, [partial(read, name) for name in names]).items()

    def _file(self, path: PurePosixPath, data: bytes) -> _Found:
        suffix = path.suffix.lower()
        if suffix in _WORKBOOK or data.startswith((ZIPPED, OLD_WORKBOOK)):
            return self._sheets(path, data)
        if suffix not in _TEXT:
            refuse(path.name or "file", msg("is not a kind of file that can be read") + _GIVE)
        return [(path.stem, read_text(path.name, data, self._budget, self._answers))]

    def _sheets(self, path: PurePosixPath, data: bytes) -> Iterator[tuple[str, Table]]:
        sheets = read_workbook(path.name, data, self._budget)
        for name, hidden, table in sheets:
            saved = Saved(self._answers, book=path.stem, hidden=hidden, file=path.name)
            lone = len(sheets) == 1 and is_unnamed(key_of(name))
            yield path.stem if lone else name, replace(table, saved=saved)


def _is_table(name: str) -> bool:
    path = shown_path(name)
    wanted = path.suffix.lower() in _TEXT | _WORKBOOK and key_of(path.stem) not in _PROSE
    return wanted and not _is_hidden(path.name) and "__MACOSX" not in path.parts


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$", "__MACOSX"))


def shown_path(name: str) -> PurePosixPath:
    return PurePosixPath(_printable(name).replace("\\", "/"))


def _printable(name: str) -> str:
    return "".join(c if c.isprintable() or c == "\u3000" else "\ufffd" for c in name)
