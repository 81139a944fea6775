"""Zip files, unpacked in memory and within the limits."""

import io
import struct
import zipfile
import zlib

from solver.messages import msg
from solver.tables.encoding import decode_name
from solver.tables.limits import MAX_FILES, Budget, refuse

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_ENTRY = b"PK\x01\x02"
_NAMES_IN_UTF8 = 0x800
_DAMAGED = msg("cannot be unpacked: it is damaged, cut short or not a zip file")


class Archive:
    def __init__(self, source: str, data: bytes) -> None:
        self.source = source
        too_many = msg("holds more than {most:,} files", MAX_FILES)
        # Listing a million entries is slow. Folders and stored workbooks swell this count.
        if data.count(_ENTRY) > 50 * MAX_FILES:
            refuse(source, too_many)
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            refuse(source, _DAMAGED)
        entries = [(_name(entry), entry) for entry in self._zip.infolist()]
        self._entries = dict(entries)
        self.names = [name for name, _ in entries if not name.endswith("/")]
        if len(self.names) > MAX_FILES:
            refuse(source, too_many)

    def is_workbook(self) -> bool:
        return not {"[Content_Types].xml", "content.xml"}.isdisjoint(self.names)

    def read(self, name: str, budget: Budget) -> bytes:
        entry = self._entries[name]
        if entry.flag_bits & 1:
            refuse(self.source, msg("has a password. Zip it again without one"))
        # Only with these two methods does zipfile stop unpacking at the size asked for.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            message = msg("uses an unusual compression. Zip it again with the standard one")
            refuse(self.source, message)
        budget.spend_bytes(self.source, entry.file_size)
        try:
            with self._zip.open(entry) as member:
                return member.read(entry.file_size + 1)
        except _DAMAGE:
            refuse(self.source, _DAMAGED)


def _name(entry: zipfile.ZipInfo) -> str:
    """Without the flag, zipfile reads a name as cp437. Windows in Japan writes Shift_JIS."""
    if entry.flag_bits & _NAMES_IN_UTF8 or entry.filename.isascii():
        return entry.filename
    if entry.filename != entry.orig_filename:  # An extra field gave the name in Unicode.
        return entry.filename
    return decode_name(entry.filename.encode("cp437"))
