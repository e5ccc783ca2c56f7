"""Fitting the couple model to a survey."""
