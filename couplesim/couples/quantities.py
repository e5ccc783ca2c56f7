"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

ROUTES_KEYS = keyed(
    {
        ("country", "sex"): "country_incidence_share",
        (): "projected_year",
        ("route",): "route_share",
        ("status",): "surveyed_couples",
        ("end",): "survey_year",
        ("sex",): "example_total",
        ("sex", "route"): "coefficient index_share",
        ("sex", "year"): "epidemic_prevalence",
        ("sex", "route", "couples"): "observed_share incidence_share",
        ("sex", "route", "year"): "example_risk",
        ("country", "route"): "country_share",
    }
)
SDP_KEYS = keyed(
    {
        (): "reported_year lives_picked_with_hiv",
        ("status", "year"): "couples_found couples_missed",
        ("couple", "sex", "event"): "life_event",
        ("year",): "sdp infected_couples fitted_sdp sdp_change simulated_infected",
        ("country", "time"): "observed_sdp",
        ("country", "level"): "factor_sdp",
    }
)
FIT_KEYS = keyed(
    {
        (): "fit_p_value log_likelihood",
        ("route",): "route_share",
        ("status",): "couples tested_couples surveyed_couples",
        ("reason",): "excluded_couples",
        ("end",): "survey_year",
        ("sex", "route"): "coefficient index_share likeliest_route",
        ("sex", "route", "couples"): "observed_share",
        ("variant", "sex", "route"): "sensitivity_share sensitivity_coefficient",
    }
)
