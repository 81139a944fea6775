"""Finding crew members from their numbers, as people type and paste them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from app.models import CrewMember
from app.services.rosters.directory import loose_number

_CELLS = re.compile(r"[,;、。・/|\t]")
_FRILLS = re.compile(r"^(?:no\.|[#\"'‘“「(\[*•-])+|(?:[\"'’”」)\].:]|さん)+$")
_JOINING = {"", "and", "&", "と"}


@dataclass
class Found:
    """Each word is as it was typed. One that is `shared` could mean several people."""

    members: list[CrewMember] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    shared: list[str] = field(default_factory=list)


class Finder:
    """A number goes before one that lacks its leading zeros, and that before a name."""

    def __init__(self, members: Iterable[CrewMember]) -> None:
        self._by: list[dict[str, list[CrewMember]]] = [{}, {}, {}]
        for member in members:
            keys = _plain(member.number), _unpadded(_plain(member.number)), _plain(member.name)
            for index, key in zip(self._by, keys, strict=True):
                index.setdefault(key, []).append(member)

    def matches(self, text: str) -> Sequence[CrewMember]:
        for word in filter(None, (_plain(text), _bare(text))):
            for index, key in zip(self._by, (word, _unpadded(word), word), strict=True):
                if key and key in index:
                    return index[key]
        return ()

    def read(self, text: str) -> Found:
        """A name beside its own number is passed over, as in two columns of a spreadsheet."""
        found = Found()
        for line in unicodedata.normalize("NFKC", text).splitlines():
            cells = [cell.strip() for cell in _CELLS.split(line)]
            words = [w for cell in cells for w in ([cell] if self.matches(cell) else cell.split())]
            meant = [(word, self.matches(word)) for word in words]
            sure = [own[0] for _word, own in meant if len(own) == 1]
            names = {_bare(w) for member in sure for w in (member.name, *member.name.split())}
            found.members += sure
            for word, own in meant:
                if len(own) != 1 and _bare(word) not in names | _JOINING:
                    (found.shared if own else found.unknown).append(word)
        return Found(*(list(dict.fromkeys(each)) for each in vars(found).values()))


def _plain(text: str) -> str:
    visible = (c for c in unicodedata.normalize("NFKC", text) if unicodedata.category(c) != "Cf")
    return "".join("".join(visible).casefold().split())


def _bare(text: str) -> str:
    return _FRILLS.sub("", _plain(text))


def _unpadded(number: str) -> str:
    return loose_number(re.sub(r"(?<=[0-9])\.0+$", "", number))
