"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        ("round",): (
            "right_choice sdp observed_share sdp_change coefficient share_by_denominator strategy_averted_share "
            "averted_share interval_width rank_correlation deaths_added both_positive_if_missed path_sdp "
            "run_prevalence tipping_contact"
        ),
        ("round", "programme"): "lesson_need lesson_given",
        ("round", "response"): "compared_deaths_added compared_infections_added",
        ("round", "response", "programme"): "share_kept",
        ("round", "goal"): "mix_deaths_averted mix_averted",
        ("round", "goal", "programme"): "mix_depth",
    }
)
