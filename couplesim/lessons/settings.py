"""Which lesson is open, and how far it has gone."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, create_model

from couplesim.core.countries import canonical
from couplesim.core.scenarios import Control, Scenario, steps
from couplesim.language.i18n import N_
from couplesim.lessons.courses import LESSONS
from couplesim.programmes.services import SERVICES

OWN_CUTS = ("cut_testing", "cut_pregnancy", "cut_prevention")
SHARED_OUT = tuple(name for name in SERVICES if name not in ("treatment", "prep"))
"""The services to which a learner gives money. Treatment has the rest."""
OWN_MONEY = tuple(f"give_{name}" for name in SHARED_OUT)


def _own_cut(label: str) -> Control:
    return Control(
        label, N_("For the lesson on funding, where no money is given for it."), "share", stops=steps(0, 1, 0.05)
    )


def _own_money(title: str) -> Control:
    label = N_("{programme:text} ($ million a year)", programme=title)
    return Control(label, N_("For the lesson on funding."), high=1e5, unset=N_("What your cut to it leaves"))


_FIELDS: dict[str, Any] = {
    setting: (Annotated[float | None, _own_money(SERVICES[name].title)], None)
    for setting, name in zip(OWN_MONEY, SHARED_OUT)
}
_Sharing: Any = create_model("_Sharing", __base__=Scenario, __module__=__name__, **_FIELDS)


class Lesson(_Sharing):
    """The model's answers to a lesson's questions."""

    analysis: ClassVar[str] = "lesson"
    title: ClassVar[str] = N_("Lessons")

    lesson: Annotated[
        str,
        Control(
            N_("Lesson"),
            N_("Each takes 10 to 15 minutes."),
            "choice",
            choices={key: course.title for key, course in LESSONS.items()},
        ),
    ] = "discordance"
    rounds: Annotated[
        int, Control(N_("Rounds run"), N_("How many of the lesson's two questions to answer."), "whole", 0, 2)
    ] = 2
    country: Annotated[
        str | None,
        Control(N_("Country"), N_("For the lesson on funding."), "text", unset=N_("Malawi")),
        AfterValidator(lambda name: name and canonical(name)),
    ] = None
    cut_testing: Annotated[float, _own_cut(N_("Your cut to testing"))] = 0.3
    cut_pregnancy: Annotated[float, _own_cut(N_("Your cut to services for pregnant women"))] = 0.3
    cut_prevention: Annotated[float, _own_cut(N_("Your cut to prevention"))] = 0.3

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Version 1 had no lesson on funding. Version 2's was on Malawi, and shared out cuts and not dollars."""
        since = {*OWN_CUTS * (version < 2), *("country", *OWN_MONEY) * (version < 3)}
        return cls().model_dump(include=since) | values

    @classmethod
    def takes_country(cls, values: Mapping[str, Any]) -> bool:
        return values["lesson"] == "funding"

    def source(self, number: int) -> Scenario:
        """The scenario behind one of its two questions."""
        usual = LESSONS[self.lesson].rounds[number - 1].scenario()
        return usual.in_country(self.country) if self.country and self.takes_country(dict(self)) else usual
