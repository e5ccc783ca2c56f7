"""The parameter ranges of Champredon, Bellan and Dushoff (2013), Table 1. Rates are per year."""

TABLE_1 = {
    "mu": (1 / 60, 1 / 40),
    "alpha": (1 / 16, 1 / 4),
    "m": (1 / 20, 1 / 5),
    "delta": (1 / 30, 1 / 10),
    "c_u": (0.05, 0.25),
    "c_w": (0.05, 0.25),
    "rho": (0.01, 1.0),
    "phi": (2.0, 7.0),
}

PREVALENCE_BINS = tuple(float(f"{10 ** (step / 6 - 4):.3g}") for step in range(25))
"""The edges of a histogram, evenly in logs from 0.01% to 100%."""
