"""Each quantity of this subject, by the columns that tell its rows apart. A row has only those that it needs."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        ("topic",): (
            "figures_compared mean_difference largest_difference survey_error survey_precise_error "
            "survey_sampling_error partners_positive"
        ),
        ("question",): "grade question_gap",
        ("topic", "measure", "through", "country"): (
            "band_coverage later_band_coverage forecast_error carried_forward_error later_forecast_error "
            "later_carried_forward_error"
        ),
        ("topic", "case", "country", "status", "year"): (
            "country_survey_error discordant_couples partner_share deaths_ratio chance_of_saving couple_share "
            "couple_sdp all_spending us_share dose_price infections_change deaths_change fewer_on_art aids_deaths "
            "infected_couples averted_share net_cost_per_daly incidence_ratio log_likelihood identifiable_share "
            "art_coverage incidence status_probability sdp"
        ),
        ("topic", "case", "country", "response"): (
            "more_infections more_deaths more_child_infections more_child_deaths fall_in_patients"
        ),
        ("topic", "sex", "age"): "prevalence_by_age",
        ("topic", "case", "variant", "country", "sex", "route", "couples"): (
            "coefficient observed_share index_share incidence_share singles_share within_share"
        ),
        ("topic", "model"): "r_squared delta_aicc",
    }
)
