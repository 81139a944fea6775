"""Every form that uploads tables. Its files go on to their preview."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Response
from sqlalchemy.orm import Session

from app.models import StoredCase, User
from app.services.railways.locking import Part, lock_to_change
from app.services.uploads.flow import Purpose, begin
from app.web.access import Dispatcher
from app.web.replies import page, see_other
from app.web.requests import Posted, Submission, Transaction


@dataclass(frozen=True)
class UploadForm:
    """`title` heads the preview, and `back` is where giving up leads.

    `fields` gives what must wait with the files. It is called only once the form is sent.
    `into` is what the tables are for, which must not be archived.
    """

    purpose: Purpose
    template: str
    context: Mapping[str, object]
    title: str
    back: str
    railway_id: int | None = None
    fields: Callable[[], Mapping[str, object]] = dict
    into: Part | StoredCase | None = None

    def show(self, status: int = 200) -> Response:
        return page(self.template, status, purpose=self.purpose, **self.context)

    def send(self, session: Session, user: User, posted: Submission) -> Response:
        if self.into:
            lock_to_change(session, self.into)
        files = posted.files.get("files", [])
        place = self.title, self.back, self.railway_id
        return see_other(begin(session, user, self.purpose, files, *place, self.fields()).path)


Describe = Callable[..., UploadForm]


def upload_form_routes(
    router: APIRouter, path: str, action: str = ""
) -> Callable[[Describe], Describe]:
    """Show the form that a dependency describes at `path`, and take it there or at `action`."""

    def add(describe: Describe) -> Describe:
        @router.get(path)
        def show_form(
            _user: Dispatcher, form: Annotated[UploadForm, Depends(describe)]
        ) -> Response:
            return form.show()

        @router.post(action or path)
        def upload(
            user: Dispatcher,
            session: Transaction,
            posted: Posted,
            form: Annotated[UploadForm, Depends(describe)],
        ) -> Response:
            return form.send(session, user, posted)

        return describe

    return add
