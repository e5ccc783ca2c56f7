"""The policy planner: a couple-aware epidemic with treatment and prevention, from 1980 to 2040."""
