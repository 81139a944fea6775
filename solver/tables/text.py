"""Delimited text, with the separators and line ends that spreadsheets save."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from solver.messages import msg
from solver.tables.answers import Answers
from solver.tables.encoding import decode
from solver.tables.limits import MAX_COLUMNS, Budget, refuse
from solver.tables.rows import tidy
from solver.tables.table import Saved, Table

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_GUARDED_FORMULA = re.compile(r"^'+(?=[=+\-@])")
# A sheet saved with all its empty columns has this many.
_WIDEST_ROW = 16_384


def read_text(source: str, data: bytes, budget: Budget, answers: Answers | None = None) -> Table:
    """With `answers`, even none, it is a table as a person saved it. Without, a program's."""
    text, encoding = decode(source, data, answers or {})
    text = text.rstrip("\x1a")
    if found := _CONTROL.search(text):
        row = _lines(text[: found.start()]) + 1
        byte = f"0x{ord(found[0]):02X}"
        message = msg(
            "holds the control byte {byte}, so it is not plain text. Save it as CSV in UTF-8", byte
        )
        refuse(source, message, row)
    separator = _separator(text)
    if declared := re.match(r'"?sep=([,;\t|])"?(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    _check_size(source, text, separator, budget)
    table = tidy(source, _rows(source, visible(text), separator), budget)
    saved = None if answers is None else Saved(answers, encoding)
    return replace(table, decimal_comma=separator == ";", saved=saved)


def visible(text: str) -> str:
    """Text that looks the same is made the same."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).replace("\xa0", " "))


def _lines(text: str) -> int:
    return max(text.count("\n"), text.count("\r"))


def _check_size(source: str, text: str, separator: str, budget: Budget) -> None:
    """Counting is quick and takes no memory, which cannot be said of parsing."""
    lines, separators = _lines(text.rstrip()) + 1, text.count(separator)
    budget.check_shape(source, lines, 0)
    if separators + lines > budget.cells:
        budget.check_shape(source, lines, separators // lines + 2)
    if separators > lines * _WIDEST_ROW:
        refuse(source, msg("has more than {most:,} columns", MAX_COLUMNS))


def _separator(text: str) -> str:
    """The separator that most of the first lines hold; a title or a decimal comma may mislead."""
    lines = re.sub(r'"[^"]*"', "", text[:20_000]).splitlines()[:50]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;,|"}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ","


def _rows(source: str, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if '" ' in text:
        text = _without_padding(text, separator)
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline=None)
    guarded = "'" in text and re.search(r"'[=+\-@]", text)
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(rows, 1):
            yield number, [_GUARDED_FORMULA.sub("", cell) for cell in row] if guarded else row
    except csv.Error:
        message = msg(
            "has a quotation mark that does not close at the end of its cell, or a huge cell"
        )
        refuse(source, message, number + 1)


def _without_padding(text: str, separator: str) -> str:
    """Spaces after a cell's closing quote, which a strict reading would refuse."""
    mark = re.escape(separator)
    quoted = rf'(?<![^{mark}\r\n])( *+"(?:[^"]++|"")*+") *+(?![^{mark}\r\n])'
    return re.sub(quoted, r"\1", text)
