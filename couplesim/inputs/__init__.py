"""Readers of the fitted inputs under ``precomputed/``."""
