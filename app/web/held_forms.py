"""A form sent after its session ended. It waits in the page, to be sent again unchanged."""

from typing import Self

from pydantic import BaseModel, ValidationError

from app.web.context import CSRF_FIELD, RequestContext, local_path
from app.web.requests import Submission


class HeldForm(BaseModel):
    action: str
    fields: list[tuple[str, str]]

    @classmethod
    def of(cls, incoming: RequestContext, posted: Submission) -> Self | None:
        """A page cannot hold a chosen file, and must not hold a password."""
        if posted.files or any("password" in name for name in posted.fields):
            return None
        url = incoming.request.url
        fields = [
            (name, value)
            for name, values in posted.fields.items()
            for value in values
            if name != CSRF_FIELD
        ]
        return cls(action=local_path(f"{url.path}?{url.query}".removesuffix("?")), fields=fields)

    @classmethod
    def carried_by(cls, posted: Submission) -> Self | None:
        try:
            held = cls.model_validate_json(posted.text("held"))
        except ValidationError:
            return None
        return held if held.action == local_path(held.action) else None
