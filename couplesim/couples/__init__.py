"""The couple model of Bellan et al. (2013, 2018): likelihood, routes, projection, simulation and fitting."""
