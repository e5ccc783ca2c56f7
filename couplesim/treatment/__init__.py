"""The ART page: today's answer from the planner, and the study's year from the couple model."""
