"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        (): "total_spending_today key_year deaths_from_a_years_delay health_spending",
        ("funder",): "medicines_spending_today monitoring_spending_today funder_spending_today",
        ("programme",): ("programme_spending_today programme_cost_per_daly programme_saves_money protection_shortfall"),
        ("programme", "funder"): "spending_today",
        ("year",): "money_needed money_available funding_gap deaths_with_no_loss",
        ("programme", "year"): "programme_need ask_for_essentials",
        ("funder", "year"): "funder_money",
        ("programme", "funder", "year"): "funder_programme_money money_moved",
        ("response",): "infections_added child_infections_added deaths_added dalys_added",
        ("response", "year"): ("money_spent extra_infections extra_child_infections extra_deaths deaths_with_response"),
        ("response", "programme"): "share_kept",
        ("response", "programme", "year"): "people_served programme_money",
        ("response", "end"): "deaths_added_at_end",
        ("measure",): "added_by_lifting_the_rule",
        ("step",): "step_tier step_cost_per_daly step_deaths_averted step_infections_averted",
        ("step", "year"): "step_cost step_funded step_people_unserved",
        ("aim",): (
            "largest_ask ask_over_five_years ask_reaches ask_share_of_health_spending ask_per_inhabitant "
            "ask_against_government ask_infections_avoided ask_child_infections_avoided ask_deaths_avoided "
            "ask_dalys_avoided ask_infections_avoided_if_rough ask_child_infections_avoided_if_rough "
            "ask_deaths_avoided_if_rough ask_dalys_avoided_if_rough ask_later_costs_avoided"
        ),
        ("aim", "year"): "ask deaths_with_ask",
        ("aim", "programme"): "ask_covers",
        ("aim", "programme", "year"): "ask_for_programme people_served_with_ask",
        ("aim", "response"): "ask_cost_per_daly",
        ("aim", "step"): "ask_for_step ask_step_deaths_avoided",
    }
)
