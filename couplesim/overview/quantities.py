"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        (): "observed_sdp last_data_year total_infections",
        ("route",): "route_share",
        ("end",): "survey_year",
        ("country", "route"): "country_share country_infection_share",
        ("route", "year"): "new_infection_share coupled_infection_share discordant_infection_share",
        ("strategy", "year"): "new_infections",
        ("strategy",): "averted_share",
        ("paper", "denominator", "route"): "paper_share",
    }
)
