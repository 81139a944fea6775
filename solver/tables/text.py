"""Delimited text, in the encodings and with the separators that spreadsheets save."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from solver.tables.grid import tidy
from solver.tables.limits import Budget, refuse
from solver.tables.table import Table

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAVE_AS = "Save it as CSV in UTF-8"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff]")
_JAPANESE = re.compile(
    r"[\u3041-\u30ff\u4e00-\u9fff]{2}|[\uff66-\uff9f]{3}"  # A word,
    r"|(?<![A-Za-z])[\u25a0-\u25ef\u3000-\u9fff\uff01-\uff5e](?![a-z])"  # or a sign on its own.
)
# Other double-byte code pages come out as kanji amid half-width kana, or as private characters.
_JUMBLED = re.compile(r"[\uff61-\uff9f][\u4e00-\u9fff][\uff61-\uff9f]|[\x80\uf8f0-\uf8f3]")
_ACCENT_RUN = re.compile(r"[^\x00-\x7f]{4}")
_GUARDED_FORMULA = re.compile(r"^'+(?=[=+\-@])")


def read_text(source: str, data: bytes, budget: Budget) -> Table:
    text = _decode(source, data).rstrip("\x1a")
    if found := _CONTROL.search(text):
        row = len(re.findall(r"\r\n?|\n", text[: found.start()])) + 1
        byte = f"0x{ord(found[0]):02X}"
        refuse(source, f"holds the control byte {byte}, so it is not plain text. {_SAVE_AS}", row)
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    separator = _separator(text)
    if declared := re.match(r"sep=([,;\t|])(?=[\r\n])", text):
        separator, text = declared[1], text[declared.end() :]
    table = tidy(source, _rows(source, text, separator), budget)
    return replace(table, decimal_comma=separator == ";")


def _decode(source: str, data: bytes) -> str:
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = declared or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = None if encoding else _legacy(data)
        if text is None:
            row = data.count(b"\n", 0, error.start) + 1
            refuse(source, f"is not text in UTF-8, UTF-16, Shift_JIS or cp1252. {_SAVE_AS}", row)
        return text


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _legacy(data: bytes) -> str | None:
    """Most bytes decode in either code page, so take the one that gives plausible words."""
    if _damaged_utf8(data):
        return None
    japanese, western = _try(data, "cp932"), _try(data, "cp1252")
    if japanese and _JAPANESE.search(japanese) and not _JUMBLED.search(japanese):
        return japanese
    return western if western and not _ACCENT_RUN.search(western) else None


def _damaged_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    lost = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - lost > lost


def _try(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _separator(text: str) -> str:
    """The separator that most of the first lines hold; a title or a decimal comma may mislead."""
    lines = re.sub(r'"[^"]*"', "", text[:20_000]).splitlines()[:50]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;,"}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ","


def _rows(source: str, text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline=None)
    guarded = "'" in text
    count = 0
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            count += 1
            yield [_GUARDED_FORMULA.sub("", cell) for cell in row] if guarded else row
    except csv.Error:
        message = "has a quotation mark that does not close at the end of its cell, or a huge cell"
        refuse(source, message, count + 1)
