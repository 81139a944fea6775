"""Limits in a railway's versions, and in its cases."""

from dataclasses import replace

from sqlalchemy import select

from app.core.database import open_engine, upgrade
from app.core.i18n import solver_text, speaking
from app.models import RuleVersion
from app.services.incidents.assembly import phase_tables
from app.services.railways.assembly import basic_tables
from app.services.rules.limits import identified
from app.services.rules.store import limits_of, save_version
from solver import crew
from solver.crew import Condition, Limit
from solver.crew.checking.limit_words import sentence
from tests.app.pages.railways.world import tiny_world

NIGHT = Limit("driving", most=8 * 3600, when=(Condition("night", ">", 3 * 3600),), name="Night")
STAY = Limit("changes", most=0, depot="Biwano", penalty=0.02)


def test_every_case_has_the_limits_in_force_and_no_table_without_any(sessions):
    with sessions.begin() as session:
        world = tiny_world(session)
        railway, phase = world.railway.id, world.phase
        save_version(session, railway, {}, None, "None", limits=())
        assert "limits" not in phase_tables(session, phase)
        gone = replace(STAY, depot="Gone")
        first = save_version(session, railway, {}, None, "Some", limits=[NIGHT, STAY, gone])
        assert save_version(session, railway, {}, None, "Same", limits=[NIGHT, STAY, gone]) is first
        second = save_version(session, railway, {"max_gap": "250"}, None, "Only a rule")
        assert limits_of(second) == limits_of(first)
        for tables in (phase_tables(session, phase), basic_tables(session, phase.basic_plan)):
            assert crew.read_case(tables).limits == (NIGHT, STAY)


def test_a_limit_that_a_table_restates_keeps_its_id():
    soft = replace(NIGHT, name="", most=7 * 3600, penalty=0.1)
    known = {"a": NIGHT, "b": STAY, "c": soft}
    given = [replace(soft, most=60), Limit("km", most=1), replace(NIGHT, when=()), STAY]
    assert list(identified(given, known)) == ["c", "new2", "a", "b"]


def test_a_sentence_in_japanese_says_that_all_its_conditions_must_hold():
    limit = replace(NIGHT, depot="E", kind="day", when=(*NIGHT.when, Condition("breaks", "<", 2)))
    with speaking("ja"):
        assert solver_text(sentence(limit)) == (
            "区所 E で、深夜勤務が3:00超かつ休憩回数が2未満の日勤行路は乗務が8:00以下（厳守）"
        )


def test_a_version_from_before_the_migration_has_no_limits(empty_database_url):
    engine = open_engine(empty_database_url)
    with engine.begin() as connection:
        upgrade(connection, "0018")
        connection.exec_driver_sql(
            "INSERT INTO railways (name, synthetic, tables) VALUES ('Old', false, '{}');"
            "INSERT INTO rule_versions (railway_id, number, rule_values, reason) "
            "VALUES (1, 1, '{}', '')"
        )
        upgrade(connection)
        assert connection.scalar(select(RuleVersion.limits)) == []
    engine.dispose()
