"""What this subject's quantities, columns and keys are called."""

from couplesim.language.i18n import N_, percent
from couplesim.presenting.vocabulary import COMMON, INCIDENCE, NO_UNIT, Quantity

WORDS = COMMON.extended(
    quantities={
        "singles_share": Quantity(N_("In singles, of all new infections")),
        "within_share": Quantity(N_("Within couples, of all new infections")),
        "within_share_in_couples": Quantity(N_("Within couples, of new infections in couples")),
        "within_share_in_discordant": Quantity(N_("Within couples, of those in discordant couples")),
        "growing_share": Quantity(N_("Share of samples in which the epidemic can grow")),
        "r0": Quantity(N_("R0, across the samples"), "num", NO_UNIT),
        "prevalence": Quantity(N_("Prevalence, across the samples")),
        "discordance": Quantity(N_("Discordance, against random pairing"), "num", NO_UNIT),
        "binned_discordance": Quantity(N_("Discordance, by within-couple share"), "num", NO_UNIT),
        "rank_correlation": Quantity(N_("Partial rank correlation"), "num", NO_UNIT),
        "prevalence_elasticity": Quantity(N_("Elasticity of prevalence"), "num", NO_UNIT),
        "prevalence_sensitivity": Quantity(N_("Sensitivity of prevalence"), "num", N_("years")),
        "discordance_elasticity": Quantity(N_("Elasticity of discordance"), "num", NO_UNIT),
        "run_r0": Quantity(N_("R0 in the single run"), "num", NO_UNIT),
        "run_prevalence": Quantity(N_("Prevalence in the single run")),
        "run_incidence": Quantity(N_("Incidence in the single run"), "pct", INCIDENCE),
        "run_people": Quantity(N_("Share of all people")),
    },
    columns={
        "compartment": N_("Group"),
        "parameter": N_("Parameter"),
        "share": N_("Within-couple share"),
    },
    labels={
        "single_negative": N_("Single, negative"),
        "single_positive": N_("Single, positive"),
        "mu": N_("Leaving by age"),
        "alpha": N_("AIDS deaths"),
        "m": N_("Forming couples"),
        "delta": N_("Separation"),
        "c_u": N_("Contact among singles"),
        "c_e": N_("Contact outside couples"),
        "c_w": N_("Contact within couples"),
        "rho": N_("Outside against within"),
        "phi": N_("Slowing"),
    },
    namers={"share": lambda share: percent(share, 3)},
)
