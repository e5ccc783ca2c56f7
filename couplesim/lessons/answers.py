"""This page has no figure to set beside another scenario's."""

from couplesim.presenting.answers import Answers

ANSWERS = Answers()
