"""Rebuilds ``precomputed/`` from the published source files."""
