"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        (): (
            "run_r0 growing_share samples_kept r0 prevalence singles_share within_share within_share_in_couples "
            "within_share_in_discordant discordance"
        ),
        ("year",): "run_prevalence",
        ("route", "year"): "run_incidence",
        ("compartment", "year"): "run_people",
        ("share",): "binned_discordance",
        ("parameter",): "prevalence_elasticity prevalence_sensitivity discordance_elasticity",
        ("outcome", "parameter"): "rank_correlation rank_correlation_if_it_grows",
        ("outcome",): "if_it_grows",
        ("source", "target", "process", "year"): "run_flow",
        ("level",): "prevalence_by_forming",
        ("fate", "level"): "samples_by_prevalence",
        ("outcome", "share"): "samples_by_share",
    }
)
