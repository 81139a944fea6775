"""Tables out: as a folder of CSV files, as a zip to download, or as JSON to store."""

import csv
import io
import os
import re
import secrets
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from solver.tables.table import Saved, Table, Tables

_FORMULA = re.compile(r"[=+\-@](?![0-9.:]*$)")


def write_tables(tables: Tables, folder: Path) -> None:
    """Write a CSV file per table, cell for cell, for other programs to read."""
    write_files(csv_files(tables), folder)


def csv_files(tables: Tables) -> dict[str, bytes]:
    return {f"{name}.csv": _csv([t.columns, *t.rows]).encode() for name, t in tables.items()}


def write_files(files: Mapping[str, bytes], folder: Path) -> None:
    """Replace no file until all are safely on disk, so that a full disk spoils nothing."""
    folder.mkdir(parents=True, exist_ok=True)
    drafts = {name: folder / f".{name}.{secrets.token_hex(4)}.tmp" for name in files}
    try:
        for name, draft in drafts.items():
            with draft.open("xb") as file:
                file.write(files[name])
                file.flush()
                os.fsync(file.fileno())
        for name, draft in drafts.items():
            draft.replace(folder / name)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def zip_tables(tables: Tables) -> bytes:
    """A zip of CSV files for a spreadsheet to open.

    A cell that would run as a formula gets a leading apostrophe, which reading takes off again.
    """
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, table in tables.items():
            archive.writestr(re.sub(r"[/\\]", "_", name) + ".csv", csv_download(table))
    return buffer.getvalue()


def csv_download(table: Table) -> bytes:
    text = _csv(map(_as_text, row) for row in (table.columns, *table.rows))
    # Without the mark, Excel reads UTF-8 in the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _as_text(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def _csv(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def to_json(tables: Tables) -> dict[str, Any]:
    return {
        name: {
            "source": table.source,
            "header": table.header,
            "decimal_comma": table.decimal_comma,
            "columns": list(table.columns),
            "rows": list(map(list, table.rows)),
            "numbers": list(table.numbers),
        }
        | ({"saved": asdict(table.saved)} if table.saved else {})
        for name, table in tables.items()
    }


def from_json(data: Mapping[str, Any]) -> Tables:
    return {
        name: Table(
            source=table["source"],
            columns=tuple(table["columns"]),
            rows=tuple(map(tuple, table["rows"])),
            numbers=tuple(table["numbers"]),
            header=table["header"],
            decimal_comma=table["decimal_comma"],
            saved=Saved(**table["saved"]) if "saved" in table else None,
        )
        for name, table in data.items()
    }
