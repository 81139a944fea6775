import re
from datetime import date, datetime

import pytest

from app.core.i18n import LANGUAGES, catalogs, extraction, formats, ngettext, speaking
from app.core.i18n.languages import SOURCE, negotiate
from app.web.templating import templates

OTHERS = sorted(LANGUAGES.keys() - {SOURCE})


@pytest.mark.parametrize("code", OTHERS)
def test_every_message_of_the_pages_is_translated(code):
    """If this fails, run `python -m app.core.i18n`."""
    source = extraction.source_messages()
    assert len(source) > 500
    assert [(m.locations[0], m.id) for m in extraction.missing(code, source)] == []
    assert list(extraction.mistakes(code)) == []


def test_japanese_adds_nothing_to_a_depots_name_and_keeps_versions_and_publications_apart():
    for _path, message in catalogs.translated("ja"):
        english, japanese = (catalogs.forms(text)[0] for text in (message.id, message.string))
        assert not re.search(r"(\((?!num|count)\w+\)s|\}) ?区所", japanese), english
        assert "第%(number)s版" not in japanese or "version" in english.lower(), english
        assert "第%(number)s号" not in japanese or "publication" in english.lower(), english


def test_new_wording_is_noticed(tmp_path):
    (tmp_path / "new.py").write_text(
        '"""A docstring."""\nknown = msg("is blank")\n'
        'new = msg("is {n} leagues away", n)\n'
        'shown = _("Quite new"), _("Sign in")\n'
    )
    (tmp_path / "new.html").write_text("{% trans %}\n  Newer\n  still\n{% endtrans %}")
    lacking = extraction.missing("ja", extraction.source_messages([tmp_path]))
    assert [message.id for message in lacking] == [
        "Newer still",
        "Quite new",
        "is {n} leagues away",
    ]


@pytest.mark.parametrize(
    ("header", "code"),
    [
        ("ja-JP,ja;q=0.9,en;q=0.8", "ja"),
        ("en-US,en;q=0.9,ja;q=0.8", "en"),
        ("de, en;q=0.3, JA;q=0.5", "ja"),
        ("ja;q=0", "en"),
        ("ja;q=x,*", "en"),
        ("", "en"),
    ],
)
def test_the_browser_chooses(header, code):
    assert negotiate(header) == code


def test_the_switch_wins_over_the_browser_and_comes_back_to_the_page(site):
    site.headers["Accept-Language"] = "ja"
    page = site.get("/audit?who=1").text
    assert '<html lang="ja">' in page
    assert "監査ログ" in page
    switch = "/language/en?next=%2Faudit%3Fwho%3D1"
    assert switch in page
    assert site.get(switch).headers["location"] == "/audit?who=1"
    assert "Audit log" in site.read("/audit")
    assert site.get("/language/xx").status_code == 404


def test_dates_numbers_and_durations_follow_the_language():
    def shown():
        day, noon = date(2026, 9, 7), datetime(2026, 9, 7, 12, 5).astimezone()
        dates = formats.day(day), formats.short_day(day), formats.month(day), formats.moment(noon)
        times = formats.elapsed(1.26), formats.elapsed(59.7), formats.listed("ABC")
        days = (ngettext("%(num)s working day", "%(num)s working days", n) for n in (1.0, 1200))
        return " | ".join([*dates, *times, *days, *map(formats.number, (1234.5, -0.001))])

    assert shown() == (
        "Mon 7 Sep 2026 | Mon 7 Sep | September 2026 | 2026-09-07 12:05 | 1.3 s | 1 min 0 s | "
        "A, B, and C | 1 working day | 1,200 working days | 1,234.5 | 0"
    )
    with speaking("ja"):
        assert shown() == (
            "2026年9月7日(月) | 9月7日(月) | 2026年9月 | 2026/09/07 12:05 | 1.3秒 | 1分0秒 | "
            "A、B、C | 1人日 | 1,200人日 | 1,234.5 | 0"
        )


def test_what_fills_a_placeholder_stays_text():
    template = templates.from_string(
        '{{ _("%(name)s is added.", name=x) }} {{ ngettext("%(x)s", "%(num)s %(x)s", 2, x=x) }}'
    )
    with speaking("ja"):
        assert template.render(x="<b>%s") == "&lt;b&gt;%s を追加しました。 2 &lt;b&gt;%s"
