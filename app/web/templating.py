"""The Jinja environment: gettext, the filters and the globals that every template has."""

from collections.abc import Callable, Hashable
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from app.core.cache import Recent
from app.core.i18n import LANGUAGES, formats, language, messages, solver_text
from app.core.resources import TEMPLATES
from app.services.railways.naming import LONGEST_NAME
from app.web.context import CSRF_FIELD, current_request, request_if_any

_fragments: Recent[str] = Recent(3000)


def _kept(*key: Hashable, caller: Callable[[], str]) -> str:
    """`{% call kept(key) %}` renders its body once for each key, which must settle all of it."""
    return _fragments.get(key, caller)


def _csrf_field() -> Markup:
    field = Markup('<input type="hidden" name="{}" value="{}">')
    return field.format(CSRF_FIELD, current_request().csrf_token())


def _ngettext(one: str, many: str, count: float, /, **values: Any) -> Markup:
    values = {"num": messages.as_count(count), **values}
    return Markup(messages.plural_form(one, many, count)) % values


def _environment() -> Environment:
    environment: Any = Environment(
        loader=FileSystemLoader(TEMPLATES / "pages"),
        autoescape=True,
        auto_reload=False,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=["jinja2.ext.i18n"],
    )
    environment.policies["ext.i18n.trimmed"] = True
    # Jinja fills the placeholders itself, and escapes what goes into them.
    environment.install_gettext_callables(
        messages._, messages.plural_form, newstyle=True, pgettext=messages.pgettext
    )
    environment.globals.update(
        ngettext=_ngettext,
        N_=messages.N_,
        csrf_field=_csrf_field,
        current_request=current_request,
        max_upload_mb=lambda: current_request().settings.max_upload_mb,
        longest_name=LONGEST_NAME,
        time_of_day=formats.time_of_day,
        day_and_time=formats.day_and_time,
        kept=_kept,
        languages=LANGUAGES,
    )
    environment.filters.update(
        clock=formats.clock,
        exact_clock=formats.exact_clock,
        duty_clock=formats.duty_clock,
        minutes_as_clock=formats.minutes_as_clock,
        mean_as_clock=formats.mean_as_clock,
        number=formats.number,
        hundredths=formats.hundredths,
        signed=formats.signed,
        elapsed=formats.elapsed,
        moment=formats.moment,
        day=formats.day,
        short_day=formats.short_day,
        short_days=formats.short_days,
        local_moment=formats.local_moment,
        on_date=formats.on_date,
        key_words=formats.key_words,
        month=formats.month,
        weekday=formats.weekday,
        listed=formats.listed,
        gap_in_words=formats.gap_in_words,
        solver_text=solver_text,
        source_text=formats.source_text,
    )
    ready: Environment = environment
    return ready


templates = _environment()


def render(template: str, /, **context: object) -> str:
    incoming = request_if_any()
    shared = {"user": incoming.user if incoming else None, "language": language()}
    return templates.get_template(template).render(shared | context)
