"""What this subject's quantities, columns and keys are called."""

from couplesim.couples import labels as couples
from couplesim.language.i18n import N_, _
from couplesim.overview.settings import DENOMINATORS
from couplesim.planner import labels as planner
from couplesim.planner.settings import BASELINE
from couplesim.presenting.vocabulary import Quantity

_STRATEGIES = {
    BASELINE: N_("Baseline"),
    "discordant_couples": N_("Finding and treating them"),
    "none_within_couples": N_("If nobody infected a partner"),
    "combination": N_("A combination for everyone"),
}
_PAPERS = {
    "bellan_2013": "Bellan 2013",
    "bellan_2018": "Bellan 2018",
    "champredon": "Champredon 2013",
    "chemaitelly": "Chemaitelly 2013",
}

WORDS = couples.WORDS.extended(
    planner.WORDS,
    quantities={
        "coupled_infection_share": Quantity(N_("Share of new infections in couples")),
        "discordant_infection_share": Quantity(N_("Share of new infections in discordant couples")),
        "country_infection_share": planner.WORDS.quantities["new_infection_share"],
        "paper_share": Quantity(N_("Share of new infections, in the paper"), is_of_a_whole=True),
    },
    columns={"paper": N_("Paper"), "denominator": N_("Whose infections")},
    labels=DENOMINATORS,
    namers={"strategy": lambda name: _(_STRATEGIES[name]), "paper": _PAPERS.__getitem__},
)
