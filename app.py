"""The dashboard's entry script."""

from couplesim.dashboard.navigation import navigate

navigate()
