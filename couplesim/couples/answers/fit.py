"""A fit is compared as the routes page's are."""

from couplesim.couples.answers.routes import headlines, overlays
from couplesim.presenting.answers import Answers

ANSWERS = Answers(headlines, overlays)
