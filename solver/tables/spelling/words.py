"""Flags, lists and names."""

import re
import unicodedata

_YES = {"yes", "y", "1", "1.0", "true", "t", "○", "〇", "◯", "◎", "●", "✓", "✔", "☑", "はい"}
_YES |= {"可", "有", "有り", "あり", "ja", "oui", "wahr", "vrai"}
_NO = {"no", "n", "0", "0.0", "false", "f", "×", "✕", "✗", "☐", "-", "–", "—", "―", "ー", "いいえ"}
_NO |= {"不可", "否", "無", "無し", "なし", "nein", "non", "falsch", "faux"}
_NOT_WORD = re.compile(r"[\W_]+")


def plain(text: str) -> str:
    """Lower case, with full-width characters made narrow."""
    return unicodedata.normalize("NFKC", text).lower().replace("\u2212", "-")


def fold(text: str) -> str:
    """One spelling for `Train No.`, `train_no` and `TRAIN #`."""
    return _NOT_WORD.sub("", plain(text[:200]).replace("#", "no"))


def flag_of(text: str) -> bool | None:
    word = plain(text).removesuffix("\ufe0f")
    return word in _YES if word in _YES or word in _NO else None


def items_of(text: str) -> tuple[str, ...]:
    narrow = plain(text)
    if re.fullmatch(r"[0-9 ]+", narrow):
        return tuple(narrow.split())
    return tuple(filter(None, map(str.strip, re.split(r"[;,、；，\n]", text))))
