"""The uploads of a railway: its own tables, and those of its basic plans."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.tables import filled, only
from app.models import BasicPlan, Railway, Upload, User
from app.services.planners.crew import CREW
from app.services.railways.assembly import network_and_rules
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import basic_duties_of, railway_tables
from app.services.rules.changes import differences
from app.services.rules.store import lock_rules, save_version
from app.services.upkeep import basic_plans, dependants, network
from app.services.upkeep.basic_plans import BasicReading, as_basic_tables, read_basic
from app.services.upkeep.impact import breach_figures
from app.services.upkeep.rule_uploads import RULE_LAYOUTS, refusals, uploaded_rules
from app.services.uploads.effects import Effects, replacements
from app.services.uploads.flow import Counts, Purpose, optional
from solver.crew.plan_tables import DUTIES, LEGS
from solver.crew.reading.network import BASIC_DUTIES, DEPOTS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import BadInputError, Fault
from solver.tables import Tables, from_json, make_table


def _railway(session: Session, upload: Upload) -> Railway:
    return found(session.get(Railway, upload.railway_id))


def _some(upload: Upload, tables: Tables) -> Tables:
    if not filled(tables):
        raise BadInputError([Fault(", ".join(upload.names), _("None of its tables has a row."))])
    return filled(tables)


def _check_network(session: Session, upload: Upload, tables: Tables) -> Counts:
    given = only(_some(upload, tables), *network.NETWORK)
    breaches = network.try_network(session, _railway(session, upload), given) if given else []
    rules = uploaded_rules(session, upload, tables)
    if not (given or rules):
        raise BadInputError(Fault(tables[n].source, why) for n, why in refusals(tables).items())
    sizes = {name: len(table.rows) for name, table in given.items()}
    if DEPOTS.name in given:
        sizes[DEPOTS.name] = len(network.depots_with(_railway(session, upload), given))
    rows = [(_(network.TITLES[name]), size) for name, size in sizes.items()]
    if rules:
        rows.append((_("Changed rules"), len(differences(rules.old, rules.new))))
    return [*rows, *breach_figures(breaches)]


def _network_effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    railway, given = _railway(session, upload), filled(tables)
    replaced = replacements(network.NETWORK, from_json(railway.tables), given)
    unused = {}
    if rules := uploaded_rules(session, upload, tables):
        new = {name: table for name, table in rules.new.tables.items() if name in given}
        kept_in = _("The rules become a new version, and the old one can be restored.")
        replaced += replacements(RULE_LAYOUTS, rules.old.tables, new, kept_in)
    else:
        unused = refusals(given)
    notes = dependants.of_lost_depots(session, railway, given)
    return Effects(replaced, notes + dependants.of_strange_duties(session, railway, given), unused)


def _accept_network(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    lock_to_change(session, railway)
    if given := only(filled(tables), *network.NETWORK):
        network.save_network(session, user, railway, given)
    lock_rules(session, railway.id)
    if (rules := uploaded_rules(session, upload, tables)) and rules.new != rules.old:
        source = _("Uploaded in %(files)s", files=", ".join(upload.names))
        reason = upload.fields.get("reason") or source
        save_version(session, railway.id, rules.new.values, user, reason, limits=rules.new.limits)
    return railway.path


def basic_figures(reading: BasicReading) -> Counts:
    legs: Counts = [(_("Legs"), reading.counts["legs"])]
    if reading.violations:
        legs.append((_("Rules that its legs break"), len(reading.violations)))
    return CREW.labelled(reading.counts) + legs


def _check_new_basic(session: Session, upload: Upload, tables: Tables) -> Counts:
    network = network_and_rules(session, _railway(session, upload))
    return basic_figures(read_basic(network, as_basic_tables(tables)))


def _new_basic_effects(session: Session, upload: Upload, _tables: Tables) -> Effects:
    railway = _railway(session, upload)
    return Effects(notes=dependants.of_other_basic_plans(session, railway, upload.fields["crew"]))


def _accept_new_basic(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    railway = _railway(session, upload)
    return basic_plans.add_basic_plan(session, user, railway, tables=tables, **upload.fields).path


def _basic(session: Session, upload: Upload) -> BasicPlan:
    return found(session.get(BasicPlan, upload.fields["basic_plan"]))


def _check_basic(session: Session, upload: Upload, tables: Tables) -> Counts:
    basic = _basic(session, upload)
    reading, breaches = basic_plans.try_tables(session, basic, _some(upload, tables))
    figures = basic_figures(reading)
    if lost := basic_duties_of(basic).keys() - reading.duties:
        figures.append((_("Duties that would go"), len(lost)))
    return [*figures, *breach_figures(breaches)]


def _basic_effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    basic, given = _basic(session, upload), as_basic_tables(tables)
    stored, notes = from_json(basic.tables), dependants.of_basic_plan(session, basic, given)
    if DUTIES.name in given and LEGS.name not in given and LEGS.name in stored:
        given[LEGS.name] = make_table(LEGS.name, LEGS.columns, ())
        notes.insert(0, _("New duties without legs remove the old legs, and so the duty chart."))
    return Effects(replacements(basic_plans.BASIC_LAYOUTS, stored, given), notes)


def _accept_basic(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    basic = _basic(session, upload)
    basic_plans.replace_tables(session, user, basic, tables)
    return basic.path


_DUTIES = replace(DUTIES, aliases=(*DUTIES.aliases, BASIC_DUTIES.name, "基本行路"))

RAILWAY_TABLES = Purpose(
    "railway-tables",
    layouts=optional(*network.NETWORK, *RULE_LAYOUTS),
    check=_check_network,
    accept=_accept_network,
    effects=_network_effects,
    known=railway_tables,
)
NEW_BASIC_PLAN = Purpose(
    "basic-plan",
    layouts=(TIMETABLE, _DUTIES, LEGS, STANDBY),
    check=_check_new_basic,
    accept=_accept_new_basic,
    effects=_new_basic_effects,
    known=railway_tables,
)
BASIC_PLAN_TABLES = Purpose(
    "basic-plan-tables",
    layouts=optional(TIMETABLE, _DUTIES, LEGS, STANDBY),
    check=_check_basic,
    accept=_accept_basic,
    effects=_basic_effects,
    known=railway_tables,
)
