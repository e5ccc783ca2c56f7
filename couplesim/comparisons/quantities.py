"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

DRIVERS_KEYS = keyed(
    {
        ("model",): "r_squared delta_aicc",
        ("model", "predictor"): "slope",
        ("predictor", "country"): "group_prevalence",
        ("predictor", "level"): "regression_line",
        ("outcome", "model", "acute"): "sensitivity_r_squared",
        (): "surveyed_slope",
        ("country",): "surveyed_sdp above_the_trend",
        ("mechanism",): "path_slope",
        ("mechanism", "level"): "path_sdp",
    }
)
DISCORDANT_KEYS = keyed(
    {
        (): "mean_identifiable_share",
        ("country",): "identifiable_share draws_above_one",
        ("denominator",): "share_by_denominator",
        ("denominator", "route"): "infections_per_100",
    }
)
