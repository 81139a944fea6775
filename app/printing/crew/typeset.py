"""PDFs through Typst. All text goes in as JSON data, so none of it can be read as markup."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

import typst

from app.core.i18n import _, language
from app.core.resources import TEMPLATES
from app.printing.diagrams.drawing import Drawing
from app.services.publishing.edition import Edition

_FOLDER = TEMPLATES / "printing"


@cache
def _fonts() -> typst.Fonts:
    """The system's fonts serve only for scripts that the bundled ones lack."""
    return typst.Fonts(font_paths=[str(files("noto_cjk_sans_jp_regular"))])


def typeset(template: str, edition: Edition, title: str, **content: object) -> bytes:
    frame = {
        "language": language(),
        "title": title,
        "names": " / ".join(edition.handout.names),
        "dates": edition.dates,
        "origin": edition.origin,
        "warning": edition.warning,
        "watermark": edition.state.label if edition.warning else "",
        "nothing": _("There is nothing to print."),
    }
    data = json.dumps({"frame": frame} | content, ensure_ascii=False)
    pdf = typst.compile(
        str(_FOLDER / template),
        root=str(_FOLDER),
        font_paths=_fonts(),
        sys_inputs={"data": data},
        pdf_tags=False,
    )
    assert isinstance(pdf, bytes)
    return pdf


def drawn(drawing: Drawing) -> dict[str, Any]:
    """As `draw` in common.typ takes it."""
    return {
        "width": drawing.width,
        "height": drawing.height,
        "strokes": [(stroke.kind, stroke.points) for stroke in drawing.strokes],
        "texts": [(t.kind, t.text, t.x, t.y, t.anchor, t.size) for t in drawing.texts],
    }
