"""Zip files, unpacked in memory and within the limits."""

import io
import struct
import zipfile
import zlib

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
_DAMAGED = "cannot be unpacked: it is damaged, cut short or not a zip file"


class Archive:
    def __init__(self, source: str, data: bytes) -> None:
        self.source = source
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            refuse(source, _DAMAGED)
        self.names = [name for name in self._zip.namelist() if not name.endswith("/")]
        if len(self.names) > MAX_FILES:
            refuse(source, f"holds more than {MAX_FILES:,} files")

    def is_workbook(self) -> bool:
        return not {"[Content_Types].xml", "content.xml"}.isdisjoint(self.names)

    def read(self, name: str, budget: Budget) -> bytes:
        entry = self._zip.getinfo(name)
        if entry.flag_bits & 1:
            refuse(self.source, "has a password. Zip it again without one")
        # Only with these two methods does zipfile stop unpacking at the size asked for.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            refuse(self.source, "uses an unusual compression. Zip it again with the standard one")
        budget.spend_bytes(self.source, entry.file_size)
        try:
            with self._zip.open(entry) as member:
                return member.read(entry.file_size + 1)
        except _DAMAGE:
            refuse(self.source, _DAMAGED)
