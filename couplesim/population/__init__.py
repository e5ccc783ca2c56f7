"""Models of a whole population: Champredon's pair model, Chemaitelly's ratio, and the planner."""
