"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        (): (
            "last_data_year total_infections total_deaths circumcised_share contact_ratio break_share dropout_rate "
            "population_scale observed_sdp fitted_sdp least_msm_risk assumptions_tried"
        ),
        ("year",): (
            "womens_share couple_sdp reported_art_coverage reported_prevalence reported_incidence reported_with_hiv "
            "reported_new_infections reported_aids_deaths reported_child_infections reported_children_with_hiv "
            "reported_child_deaths reported_mothers reported_womens_share reported_on_art reported_couple_sdp"
        ),
        ("sex", "year"): (
            "prevalence_by_sex with_hiv_by_sex young_prevalence reported_young_prevalence reported_prevalence_by_sex"
        ),
        ("sex", "age", "year"): "prevalence_by_age infections_by_age",
        ("group", "year"): "infection_share_by_group reported_group_share",
        ("route", "year"): "new_infection_share",
        ("status", "year"): "couple_share reported_couple_share",
        ("measure",): "fit_error last_year_error harm_avoided",
        ("programme",): "estimated_spending",
        ("part",): "estimated_part_spending",
        ("strategy",): (
            "infections_averted deaths_averted child_infections_averted child_deaths_averted dalys_averted "
            "averted_share deaths_averted_share extra_cost lifetime_cost added_spending savings unspent cost_saving "
            "cost_per_infection_averted cost_per_daly chance_best dominated frontier_step daly_step"
        ),
        ("strategy", "year"): (
            "prevalence incidence art_coverage with_hiv on_art new_infections aids_deaths child_infections "
            "children_with_hiv child_deaths"
        ),
        ("strategy", "programme", "year"): "spending",
        ("strategy", "part", "year"): "part_spending",
        ("strategy", "route"): "route_infections_averted route_averted_share",
        ("criterion", "strategy"): "chance_first first_strategy",
        ("assumption", "change", "criterion"): "first_instead",
        ("goal",): (
            "mix_averted mix_deaths_averted mix_child_infections_averted mix_child_deaths_averted mix_dalys_averted "
            "mix_cost mix_lifetime_cost mix_cut chance_of_target"
        ),
        ("goal", "lever", "group"): "mix_coverage",
        ("goal", "programme"): "mix_spending mix_depth",
        ("goal", "part"): "mix_part_depth",
        ("millions",): "frontier_infections frontier_deaths frontier_dalys",
        ("group",): "paying_price chance_it_pays",
    }
)
