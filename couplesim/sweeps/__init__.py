"""Thousands of scenarios from one study file."""
