"""Values to start from. They are examples, taken from no law or agreement."""

from dataclasses import dataclass

from app.core.i18n import N_


@dataclass(frozen=True)
class Preset:
    name: str
    purpose: str
    values: dict[str, str]


NORMAL = {
    "shorter_days": Preset(
        N_("Shorter days"),
        N_("Less labour in a duty, and a break sooner. It takes more crews."),
        {"max_labour_day": "450", "max_labour_overnight": "840", "max_continuous": "150"},
    ),
    "room_for_delays": Preset(
        N_("Room for delays"),
        N_("More time to change trains, so that one late train does not hold up the next."),
        {"min_connection": "15", "transfer_margin": "25"},
    ),
    "more_rest": Preset(
        N_("More rest"),
        N_("Longer meals, a longer sleep, and eleven hours at home between duties."),
        {
            "lunch_minutes_day": "60",
            "dinner_minutes_day": "50",
            "min_sleep": "360",
            "min_home_rest": "660",
        },
    ),
}
EMERGENCY = {
    "wider_hours": Preset(
        N_("Wider hours"),
        N_("Duties may start earlier and end later than their basic duties."),
        {"max_early_clock_in": "30", "max_late_clock_out": "120"},
    ),
    "longer_days": Preset(
        N_("Longer days"),
        N_("More labour in a duty and longer waits, for a sparse timetable."),
        {"max_labour_day": "600", "max_labour_overnight": "1020", "max_gap": "300"},
    ),
}
