"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        (): (
            "coverage_today total_infections total_deaths break_share last_data_year averted_share goal_averted_share "
            "infections_averted deaths_averted child_infections_averted study_coverage incidence study_incidence"
        ),
        ("strategy", "year"): "art_coverage new_infections aids_deaths",
        ("sex", "route"): "route_incidence study_route_incidence averted_per_100000",
        ("sex", "route", "couples"): "incidence_share",
        ("coverage",): "coverage_incidence",
        ("treating", "coverage"): "strategy_averted_share",
    }
)
