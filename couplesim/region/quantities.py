"""Each quantity that this subject's pages give, by the columns that tell its rows apart."""

from couplesim.core.subjects import keyed

KEYS = keyed(
    {
        ("country",): "largest_gap no_money_from_funder",
        ("response",): "region_infections_added region_child_infections_added region_deaths_added",
        ("response", "country"): (
            "infections_added infections_added_share child_infections_added deaths_added deaths_added_share"
        ),
        ("strategy",): (
            "region_infections_averted independent_infections_averted region_averted_share region_deaths_averted "
            "independent_deaths_averted region_deaths_averted_share region_child_infections_averted"
        ),
        ("strategy", "country"): (
            "infections_averted averted_share deaths_averted deaths_averted_share child_infections_averted"
        ),
    }
)
