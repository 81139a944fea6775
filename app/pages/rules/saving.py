"""What stands between a posted rule form and saving it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from fastapi import HTTPException

from app.core.i18n import _
from app.pages.rules.draft import Draft
from app.services.rules.presets import Preset
from app.web.requests import Submission

LONGEST_REASON = 500


@dataclass(frozen=True)
class Hold:
    """Why the form comes back. It is blank when the form only asked to be shown again."""

    status: int = 200
    notice: str = ""
    reason_error: str = ""


def known_depot(depot: str, depots: Collection[str]) -> str:
    if depot and depot not in depots:
        raise HTTPException(404)
    return depot


def refuse_archived(archived: bool) -> None:
    if archived:
        raise HTTPException(409, _("This is archived, so its rules cannot be changed."))


def fill(draft: Draft, posted: Submission, presets: Mapping[str, Preset]) -> Draft:
    draft.take(posted)
    if preset := presets.get(posted.text("preset")):
        draft.edits |= preset.values
    return draft


def hold(draft: Draft, posted: Submission, changed: bool, needs_reason: bool = True) -> Hold | None:
    if not draft.sound:
        return Hold(422)
    if not posted.text("save"):
        return Hold()
    if not changed:
        return Hold(422, _("Nothing has changed, so there is nothing to save."))
    error = reason_error(draft.reason) if needs_reason else ""
    if posted.text("seen") != draft.digest:
        notice = _("Not saved yet. See what this does to the plans, and then save.")
        return Hold(200, notice, error)
    return Hold(422, reason_error=error) if error else None


def reason_error(reason: str) -> str:
    if not reason:
        return _("Say why, for those who read this later.")
    if len(reason) > LONGEST_REASON:
        return _("Keep it to %(most)s characters.", most=LONGEST_REASON)
    return ""


def version_number(text: str) -> int:
    """0 stands for the built-in defaults."""
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0
