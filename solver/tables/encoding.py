"""Bytes to text. Most bytes decode in any code page, so the words that come out must decide."""

import codecs
import re

from solver.errors import BadInputError, Fault, Question
from solver.messages import msg
from solver.tables.answers import ENCODINGS, Answers, answer_key
from solver.tables.limits import refuse

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_JAPANESE = re.compile(
    r"[\u3041-\u30ff\u4e00-\u9fff]{2}|[\uff66-\uff9f]{3}"  # A word,
    r"|(?<![A-Za-z])[×\u2010-\u25ef\u3000-\u9fff\uff01-\uff5e](?![a-z])"  # or a sign on its own.
)
# Other double-byte code pages come out as kanji amid half-width kana, or as private characters.
_JUMBLED = re.compile(r"[\uff61-\uff9f][\u4e00-\u9fff][\uff61-\uff9f]|[\x80\ue000-\uf8ff]")
# A western word has few accents in a row, and no signs among its letters.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{4}|[ƒ†‡ˆ‰‹˜›¤¦¨¬¯¸¼½¾]|[£¥§©®±¶¹³¿¡][À-ÿa-z]{2}|[A-Za-z][£¥§±¶¹³¿¡]"
    r"|[a-zß-ÿ][À-ÖØ-ÞŠŒŽŸ]|(?<![A-Za-zÀ-ÿ])(?![àèéÀÈÉ×÷](?![^\x00-\x7f]))[À-ÿ]++(?![A-Za-z])"
)
_FOREIGN = re.compile(rb"[\x80-\xff]")
_EVIDENCE = 1_000_000
_ASCII = "".join(map(chr, range(128)))


def decode(source: str, data: bytes, answers: Answers) -> tuple[str, str]:
    """The text and its encoding. An answer for all files leaves those in Unicode alone."""
    key = answer_key("encoding", source)
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding := marked or _named(answers.get(key), data) or _unmarked_utf16(data):
        return _as(source, data, encoding), encoding.removesuffix("-sig")[:6]
    try:
        return data.decode(), "utf-8"
    except UnicodeDecodeError as error:
        row = data.count(b"\n", 0, error.start) + 1
    encoding = _named(answers.get("encoding"), data) or _evident(data)
    if encoding is None:
        raise BadInputError([_question(source, data, key, row)])
    return _as(source, data, encoding), encoding


def decode_name(raw: bytes) -> str:
    """The name of a file in a zip that does not say how its names are encoded."""
    japanese = _try(raw, "cp932")
    return _try(raw, "utf-8") or (japanese if _is_japanese(japanese) else raw.decode("cp437"))


def _named(answer: str | None, data: bytes) -> str | None:
    return (_unmarked_utf16(data) or "utf-16-le") if answer == "utf-16" else answer


def _as(source: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        name = ENCODINGS.get(encoding.removesuffix("-sig")[:6], encoding)
        message = msg("is not text in {encoding}. Save it as CSV in UTF-8", name)
        refuse(source, message, data.count(b"\n", 0, error.start) + 1)


def _unmarked_utf16(data: bytes) -> str | None:
    """No other encoding has zero bytes beside its separators and line ends."""
    head = data[:4000]
    counts = {
        name: len(re.findall(r"[\t\n\r,;0-9A-Za-z]", head.decode(name, "ignore")))
        for name in ("utf-16-le", "utf-16-be")
    }
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] > max(len(head) / 16, 1) else None


def _evident(data: bytes) -> str | None:
    """Shift_JIS or cp1252, if just one of them gives words."""
    if _damaged_utf8(data[:_EVIDENCE]):
        return None
    japanese, western = _is_japanese(_try(data, "cp932")), _is_western(_try(data, "cp1252"))
    # Without a byte below 0xA1, what looks like half-width kana may be another code page.
    if japanese and not re.search(rb"[\x81-\xa0]", data) and _pairs_up(data):
        return None
    return None if japanese == western else "cp932" if japanese else "cp1252"


def _pairs_up(data: bytes) -> bool:
    """Whether it could as well be Chinese, Korean or EUC-JP, in which two bytes make a sign."""
    return all(len(run) % 2 == 0 for run in re.findall(rb"[\xa1-\xff]+", data[:_EVIDENCE]))


def _is_japanese(text: str) -> bool:
    text = _foreign_part(text)
    return bool(_JAPANESE.search(text)) and not _JUMBLED.search(text)


def _is_western(text: str) -> bool:
    return bool(text) and not _NOT_WESTERN.search(_foreign_part(text))


def _foreign_part(text: str) -> str:
    first = re.search(r"[^\x00-\x7f]", text)
    start = max(first.start() - 1, 0) if first else 0
    return text[start : start + _EVIDENCE]


def _damaged_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    lost = text.count("\ufffd")
    return 0 < lost < (len(text) - len(text.encode("ascii", "ignore")) - lost)


def _try(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _question(source: str, data: bytes, key: str, row: int) -> Fault:
    """Offer each code page that can read the file, with the first line that it makes of it."""
    first = _FOREIGN.search(data)
    start = max(data.rfind(end, 0, first.start() if first else 0) for end in b"\r\n") + 1
    sample = data[start : start + _EVIDENCE]
    options = []
    for encoding in (name for name in ENCODINGS if not name.startswith("utf")):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(sample)
        except UnicodeDecodeError:
            continue
        line = re.split(r"[\r\n]", text, maxsplit=1)[0]
        shown = max(len(line) - len(line.lstrip(_ASCII)) - 20, 0)
        options.append((encoding, "".join(filter(str.isprintable, line[shown : shown + 60]))))
    if not options or b"\0" in sample or _damaged_utf8(data[:_EVIDENCE]):
        message = msg("is not text in UTF-8, UTF-16, Shift_JIS or cp1252. Save it as CSV in UTF-8")
        return Fault(source, message, row)
    message = msg("is not in UTF-8, and its words do not show which encoding it is in")
    return Fault(source, message, row, question=Question(key, tuple(options)))
