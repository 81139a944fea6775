from app.incidents.assembly import phase_case
from solver import crew
from solver.tables import from_json
from tests.app.plans import BEST
from tests.app.railways.world import tiny_world


def test_a_phase_is_snapshot_once_for_each_state(site):
    with site.sessions.begin() as session:
        phase = tiny_world(session).phase
        first = phase_case(session, phase)
        assert not crew.check(crew.read_case(from_json(first.tables)), BEST).violations
        assert phase_case(session, phase) is first
        phase.relaxed_rules = phase.relaxed_rules | {"max_continuous": "240"}
        assert phase_case(session, phase) is not first
