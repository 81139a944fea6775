"""No name from the code reaches a page or a workbook of these planners."""

import html
import io
import re
import zipfile

import pytest

from app.services.planners.registry import RULE_PLANNERS
from solver.tables import load_tables
from tests.app.pages.planners.steps import plan_case, upload_case
from tests.app.pages.railways.world import stored_world
from tests.app.sites import id_in, words
from tests.solver.locos.small_fleets import at, relay_tables, tiny_tables
from tests.solver.pairings import small_networks
from tests.support.outside import ROOT

# Each planner's cases, and the rules of each run. They leave work undone for many reasons.
CASES = {
    "locos": [
        (relay_tables(), [{"give_up_later_legs": "no", "cost_change": "50"}, {}]),
        (tiny_tables(locos={"B1": {"station": "Siding", "home": "Mid"}}), [{"start": at("06:01")}]),
    ],
    "pairings": [
        (
            small_networks.tiny_tables(
                crews=("crew,depot", "Ana,Alder", "Dee,Cedar"), crew_costs=("crew,train,cost",)
            ),
            [
                {"model": "Covering", "max_pairing": "400", "min_workload": "1300"},
                {"sweep": "penalty", "sweep_penalties": "0", "cyclic": "no"},
                {"unassigned_penalty": "9"},
            ],
        )
    ],
    "shunting": [
        (load_tables(ROOT / "tests/cases/shunting/tiny"), [{}, {"objective": "balance"}]),
    ],
}
# The names of tables are never translated, and neither is a command.
_VERBATIM = r"(?s)<(script|textarea)\b.*?</\1>|<code>kouro .*?</code>"
_SHOWN_ATTRIBUTES = r'(?:title|aria-label|placeholder)="([^"]*)"'


def text_of(reply):
    if "html" not in reply.headers["content-type"]:
        book = zipfile.ZipFile(io.BytesIO(reply.content))
        parts = (name for name in book.namelist() if re.search("worksheets/|sharedStrings", name))
        return html.unescape(re.sub(r"<[^>]*>", " ", b"".join(map(book.read, parts)).decode()))
    page = re.sub(_VERBATIM, " ", reply.text)
    body = re.sub(r"<[^>]*>", " ", page)
    return html.unescape(" ".join([body, *re.findall(_SHOWN_ATTRIBUTES, page)]))


def crawl(site, first):
    """Every page and workbook that links lead to, with two of each kind for each plan."""
    waiting, seen = list(first), {}
    while waiting:
        address = waiting.pop(0)
        alike = seen.setdefault(address.partition("?")[0], set())
        if address not in alike and len(alike) < 2:
            alike.add(address)
            reply = site.get(address)
            assert reply.status_code == 200, (address, words(reply))
            yield address, text_of(reply)
            if "html" in reply.headers["content-type"]:
                links = re.findall(r'href="(/(?:plans|runs)/\d+[^"#]*)', reply.text)
                waiting += (html.unescape(a) for a in links if not re.search(r"\.(zip|pdf)", a))


@pytest.mark.parametrize("planner", RULE_PLANNERS)
def test_rules_causes_and_choices_are_in_words_in_both_languages(site, planner):
    profile = RULE_PLANNERS[planner]
    incident = stored_world(site).incident if profile.under_incident else None
    first = [incident.path if incident else "/cases"]
    for tables, runs in CASES[planner]:
        case = id_in(upload_case(site, planner, tables, incident))
        first += [f"/cases/{case}", *(f"/plans/{plan_case(site, case, **run)}" for run in runs)]
    tables = "|".join(layout.name for layout in profile.layouts)
    choices = "|".join(["yes", "no", *(c for rule in profile.rules.values() for c in rule.choices)])
    code = r"\b[a-z]+(?:_[a-z]+)+\b|standby:"
    for language, pattern in (("en", code), ("ja", rf"{code}|\b(?:{choices})\b")):
        site.headers["Accept-Language"] = language
        texts = dict(crawl(site, first))
        assert len(texts) > 12
        assert max(len(text.split()) for path, text in texts.items() if "workbook" in path) > 50
        found = {
            (address, word)
            for address, text in texts.items()
            for word in re.findall(pattern, re.sub(rf"\b({tables})\b", "", text), re.ASCII)
        }
        assert not found
