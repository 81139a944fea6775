"""`python -m app.core.i18n [PATH ...]` prints what lacks a translation, as .po entries."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from app.core.i18n import extraction


def main(
    paths: Annotated[list[Path] | None, typer.Argument(exists=True, help="Only these.")] = None,
    language: str = "ja",
) -> None:
    source = extraction.source_messages(paths)
    lacking = Catalog(locale=language)
    for message in extraction.missing(language, source):
        lacking.add(message.id, context=message.context).flags.clear()
    write_po(sys.stdout.buffer, lacking, width=0, omit_header=True)
    mistakes = list(extraction.mistakes(language))
    for mistake in mistakes:
        typer.echo(mistake, err=True)
    for path, message in () if paths else extraction.unused(language, source):
        typer.echo(f"{path.name}:{message.lineno}: no longer used", err=True)
    for path, message in () if paths else extraction.overruled(language):
        typer.echo(f"{path.name}:{message.lineno}: an earlier file's translation wins", err=True)
    raise typer.Exit(bool(len(lacking) or mistakes))


if __name__ == "__main__":
    typer.run(main)
