"""Eight lessons, each in two rounds of predict, run and explain. No answer is written here: the model gives them."""

from collections.abc import Callable

from couplesim.comparisons.settings import Discordant, Drivers
from couplesim.core.results import Result, Row
from couplesim.core.running import run
from couplesim.couples.fits import Fit
from couplesim.couples.settings import Routes, Sdp
from couplesim.economics.funders import FUNDERS
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.settings import Funding, losing
from couplesim.language.i18n import N_
from couplesim.lessons.rounds import Choices, Course, Round
from couplesim.pairs.settings import Dynamics
from couplesim.planner.settings import Plan
from couplesim.treatment.settings import Art

_SIZE = Choices((N_("Under 15%"), N_("15% to 45%"), N_("Over 45%")), (0.15, 0.45))
_MAJORITY = Choices((N_("Under 45%"), N_("45% to 80%"), N_("Over 80%")), (0.45, 0.8))
_AGAINST_ZAMBIA = Choices((N_("Under 50%"), N_("50% to 70%"), N_("Over 70%")), (0.5, 0.7))
_PREVALENCE = Choices((N_("Under 5%"), N_("5% to 15%"), N_("Over 15%")), (0.05, 0.15))


def _width(item: Row) -> Row:
    return {"quantity": "interval_width", "value": item["upper"] - item["lower"]}


def _both_positive_if_missed(result: Result) -> Row:
    one, both = (result.value("couples_missed", year=2008, status=status) for status in ("discordant", "both_positive"))
    return {"quantity": "both_positive_if_missed", "value": both / (one + both)}


def _other_paths(*drawn: str) -> Callable[[Row], bool]:
    return lambda item: item["quantity"] == "path_sdp" and item["mechanism"] not in drawn


def _thirty_percent_less() -> Funding:
    return Funding(country="Malawi", changes=losing(FUNDERS, 0.3))


def _deaths_added(result: Result, response: str) -> Row:
    return result.one("deaths_added", response=response)


def _rise_in_deaths(result: Result) -> float:
    usual = sum(item["value"] for item in result.select("deaths_with_no_loss"))
    return _deaths_added(result, "as_it_falls")["value"] / usual


LESSONS = {
    "discordance": Course(
        N_("What does a discordant result tell us?"),
        N_(
            "In a discordant couple, one partner has HIV and the other does not. It is easy to assume that the "
            "positive partner had sex outside the couple. Test that idea in Zambia."
        ),
        (
            Round(
                N_(
                    "Suppose that, once in a couple, nobody had sex outside it. How many couples with HIV would be "
                    "discordant in 2008?"
                ),
                _SIZE,
                lambda: Sdp(scale_extra=0),
                "sdp",
                lambda result: result.one("sdp", year=2008),
                N_(
                    "With no outside sex at all, {value} would be discordant. People bring infections from before the "
                    "couple, and HIV can take years to pass to a partner."
                ),
                marked_by="year",
            ),
            Round(
                N_(
                    "Now take the positive women in Zambia's discordant couples, as surveyed. How many were infected "
                    "before the couple formed?"
                ),
                _SIZE,
                Routes,
                "status",
                lambda result: result.one("observed_share", sex="female", route="pre", couples="discordant"),
                N_("The model puts it at {value}. A test result alone cannot tell when or how someone was infected."),
            ),
        ),
        N_(
            "Open question 1's controls, and change the transmission rate instead. Which moves discordance more? How "
            "should a counsellor explain a discordant result?"
        ),
        discussed=1,
    ),
    "survival": Course(
        N_("Survival bias"),
        N_(
            "A survey can only interview couples in which both partners are alive. Before ART, people lived about 11 "
            "years with HIV. What does a survey miss?"
        ),
        (
            Round(
                N_(
                    "A survey of Zambia in 2008 finds both partners positive in about 40% of couples with HIV. It "
                    "misses those in which a partner has died of AIDS. In how many of those were both positive?"
                ),
                Choices((N_("Under 35%"), N_("35% to 45%"), N_("Over 45%")), (0.35, 0.45)),
                Sdp,
                "lives",
                _both_positive_if_missed,
                N_(
                    "Both were positive in {value}. Couples with the oldest infections are the likeliest to be both "
                    "positive, and also the likeliest to have lost a partner."
                ),
                section="lives",
                also=lambda: run(Sdp(mortality=False)).one("sdp_change", year=2008),
            ),
            Round(
                N_(
                    "A fit to our synthetic survey puts women's rate before the couple near 0.3 a year. What does a "
                    "fit that ignores AIDS deaths find?"
                ),
                Choices((N_("It would be lower"), N_("About the same"), N_("It would be higher")), (0.25, 0.35)),
                lambda: Fit(example=True, survival=False),
                "rates",
                lambda result: result.one("coefficient", route="pre", sex="female"),
                N_(
                    "It finds {value}. Infections from before a couple are the oldest, so deaths hide more of them "
                    "than of any other kind."
                ),
            ),
        ),
        N_(
            "Open question 1's controls, and move the survey from 1990 to 2008. Pick one couple that fades, and tell "
            "its story. How has ART changed what a survey sees today?"
        ),
        discussed=1,
    ),
    "denominators": Course(
        N_("What share of infections pass within couples?"),
        N_("One report says that most infections pass within couples. Another says that a minority do. Who is right?"),
        (
            Round(
                N_("Count only the new infections in Zambia's discordant couples. How many come from the partner?"),
                _MAJORITY,
                Discordant,
                "measures",
                lambda result: result.one("share_by_denominator", denominator="in_discordant"),
                N_(
                    "{value} do. For someone whose partner has untreated HIV, that partner is by far the greatest risk."
                ),
                hides=lambda item: item.get("denominator") not in (None, "in_discordant"),
            ),
            Round(
                N_(
                    "Now count all new adult infections in Zambia. How many pass within couples known to be discordant?"
                ),
                _MAJORITY,
                Discordant,
                "measures",
                lambda result: result.one("share_by_denominator", denominator="in_everyone"),
                N_(
                    "{value} do. The infections from partners are the same, but singles and negative couples have "
                    "joined the denominator."
                ),
            ),
        ),
        N_(
            "Which share does a counsellor need, and which does a minister need? Open question 2's controls, and see "
            "what condom use does to the second."
        ),
    ),
    "countries": Course(
        N_("What could turn DR Congo into Eswatini?"),
        N_(
            "In DR Congo, HIV is rare, and most couples who have it are discordant. In Eswatini it is common, and "
            "under half are. Start from Zambia, which lies between them, and change one thing at a time."
        ),
        (
            Round(
                N_(
                    "In Zambia in 2008, about 60% of couples with HIV are discordant. Triple everyone's contact with "
                    "other partners. How many are discordant now?"
                ),
                _AGAINST_ZAMBIA,
                Drivers,
                "puzzle",
                lambda result: result.one("path_sdp", mechanism="contact", level=3),
                N_(
                    "Now {value} are. More contact brings HIV into more couples, but it passes within them as slowly "
                    "as before. The line runs across, and misses the surveys at both ends."
                ),
                hides=_other_paths("contact"),
                marked_by="prevalence",
            ),
            Round(
                N_("Put contact back, and double the transmission rate instead. How many are discordant now?"),
                _AGAINST_ZAMBIA,
                Drivers,
                "puzzle",
                lambda result: result.one("path_sdp", mechanism="transmission", level=2),
                N_(
                    "Now {value} are. HIV enters more couples and also passes sooner within them. This line runs "
                    "from near DR Congo to near Eswatini."
                ),
                hides=_other_paths("contact", "transmission"),
                marked_by="prevalence",
            ),
        ),
        N_(
            "Open question 2's controls, where two more lines are drawn. Which of them could also explain the pattern? "
            "What could make HIV pass more easily in one country than in another?"
        ),
    ),
    "pairs": Course(
        N_("When does living in couples slow an epidemic?"),
        N_(
            "Take an invented population in which hardly anyone lives in a couple. After 40 years, about 20% of its "
            "people have HIV. Now let nearly everyone form a couple."
        ),
        (
            Round(
                N_(
                    "People in couples have little outside contact: a tenth of that with their partner. What is the "
                    "prevalence after 40 years?"
                ),
                _PREVALENCE,
                lambda: Dynamics(run_m=2, run_rho=0.1),
                "diagram",
                lambda result: result.one("run_prevalence", year=40),
                N_(
                    "It is {value}. Negative couples are sheltered, and once both partners are positive, HIV has "
                    "almost nowhere to go."
                ),
            ),
            Round(
                N_(
                    "Now their outside contact is half of that with their partner. What is the prevalence after 40 "
                    "years?"
                ),
                _PREVALENCE,
                lambda: Dynamics(run_m=2, run_rho=0.5),
                "diagram",
                lambda result: result.one("run_prevalence", year=40),
                N_(
                    "It is {value}. With that much outside contact a couple is no shelter: one partner brings HIV in, "
                    "and passes it to the other."
                ),
            ),
        ),
        N_(
            "Open question 1's controls, and raise separation. Which arrows thicken? Why can brief couples fail to "
            "slow an epidemic, even with little outside contact?"
        ),
        discussed=1,
    ),
    "treating": Course(
        N_("Is treating discordant couples enough?"),
        N_(
            "ART all but stops a person from infecting their partner. So is it enough to find discordant couples and "
            "treat them?"
        ),
        (
            Round(
                N_(
                    "Zambia in 2011: ART rises from under half to 90%, but only in discordant couples. How many of "
                    "that year's infections in couples does that avert?"
                ),
                _SIZE,
                lambda: Art(coverage=0.9, within_couple=True),
                "strategies",
                lambda result: result.one("strategy_averted_share", treating="discordant_only", coverage=0.9),
                N_(
                    "It averts {value}. It does nothing for couples who are both negative today, and single people are "
                    "not even counted here."
                ),
                marked_by="coverage",
            ),
            Round(
                N_(
                    "Zambia today: most people with HIV are already on ART. How many of all adult infections to "
                    "{until} would finding and treating discordant couples avert?",
                    until=LAST_DECISION,
                ),
                _SIZE,
                lambda: Plan(rankings=False),
                "averted",
                lambda result: result.one("averted_share", strategy="Discordant couples only"),
                N_(
                    "It averts {value}. Most positive partners are treated already, and most new infections start "
                    "outside a couple."
                ),
            ),
        ),
        N_(
            "Open question 2's controls, and choose Ghana, where ART coverage is lower. Does the answer change? Build "
            "a strategy that averts half of all infections."
        ),
    ),
    "uncertainty": Course(
        N_("How to read uncertainty and sensitivity"),
        N_(
            "An interval says how much the data leave open. A sensitivity analysis says which assumption the answer "
            "leans on. A decision needs both."
        ),
        (
            Round(
                N_(
                    "In DR Congo, fewer than 30 surveyed couples had HIV. How wide is the 95% interval for the share "
                    "of men infected outside the couple?"
                ),
                Choices((N_("Under 10 points"), N_("10 to 30 points"), N_("Over 30 points")), (0.1, 0.3)),
                lambda: Routes(country="DR Congo"),
                "shares",
                lambda result: _width(result.one("observed_share", sex="male", route="extra", couples="any")),
                N_(
                    "Its ends are {value} apart. The middle value looks as exact as any other "
                    "country's; only the interval shows how little is known."
                ),
            ),
            Round(
                N_(
                    "In an invented population, singles have 0.25 infectious contacts a year, and the epidemic grows. "
                    "Below what contact rate does it die out?"
                ),
                Choices((N_("Under 0.05"), N_("0.05 to 0.18"), N_("Over 0.18")), (0.05, 0.18)),
                lambda: Dynamics(run_rho=0.1),
                "run_c_u",
                lambda result: {"quantity": "tipping_contact", "value": result.value("tipping_point")},
                N_(
                    "The tipping point is {value}. It lies inside the plausible range, so this rate must be measured "
                    "better before anyone says that the epidemic will grow."
                ),
                varied="r0",
                also=lambda: run(Dynamics()).one("rank_correlation", outcome="prevalence", parameter="c_u"),
            ),
        ),
        N_(
            "Open question 2's controls, and then “What would change this answer?”. Which other rates could end the "
            "epidemic alone? What kind of error would no interval here ever show?"
        ),
    ),
    "funding": Course(
        N_("With 30% less, what would you keep?"),
        N_(
            "Your country loses 30% of its HIV funding for good from 2027. You decide how the money that is left is "
            "shared out."
        ),
        (
            Round(
                N_("First, every programme loses 30%. How much do AIDS deaths rise by {until}?", until=LAST_DECISION),
                Choices(
                    (N_("By under a quarter"), N_("By a quarter or more"), N_("They more than double")),
                    (0.25, 1),
                    _rise_in_deaths,
                ),
                _thirty_percent_less,
                "unmoved",
                lambda result: _deaths_added(result, "as_it_falls"),
                N_(
                    "{value} more people die: the gap between the highest and lowest lines, over all the years. An "
                    "even cut takes money from medicines too, and so takes people off ART."
                ),
            ),
            Round(
                N_("Now share out the money yourself. Treatment gets whatever is left, with medicines first."),
                None,
                _thirty_percent_less,
                "keep",
                lambda result: _deaths_added(result, "own"),
                N_(
                    "Your budget means {value} more deaths by {until} if the handover is smooth, and {own_rough} if it "
                    "is rough. The model's own way of moving the money means {reallocated} and {rough}. In a rough "
                    "handover, we assume that money moves a year late, and that some patients are lost."
                ),
            ),
        ),
        N_(
            "Compare infections as well as deaths: did you buy one with the other? Then open question 2's controls, "
            "and protect services for key populations. Who bears the loss now? What would you ask the Treasury for?"
        ),
    ),
}
