"""This subject's pages."""

from couplesim.core.subjects import Entry, Subject
from couplesim.pairs.quantities import KEYS
from couplesim.pairs.settings import ONLY_SHOWN, Dynamics

SUBJECT = Subject(
    (
        Entry(
            Dynamics,
            50,
            KEYS,
            (
                "run_r0",
                "prevalence",
                "singles_share",
                "within_share",
                "within_share_in_couples",
                "within_share_in_discordant",
                "r0",
                "growing_share",
                "prevalence_elasticity",
                "prevalence_sensitivity",
                "discordance_elasticity",
            ),
            opens_with={"elasticities": True, "run_rho": 0.1},
            spelt_out_with={"run_rho": 0.5},
            only_shown=ONLY_SHOWN,
            in_sight=ONLY_SHOWN,
            is_invented=True,
            drawn_by=("samples", "seed"),
        ),
    )
)
