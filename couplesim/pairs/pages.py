"""This subject's pages."""

from couplesim.core.subjects import Entry, Subject
from couplesim.pairs.quantities import KEYS
from couplesim.pairs.settings import Dynamics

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
            opens_with={"elasticities": True},
            drawn_by=("samples", "seed"),
        ),
    )
)
