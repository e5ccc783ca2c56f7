"""The sets of published figures that we check ourselves against, and why ours differ."""

from typing import NamedTuple

from couplesim.language.i18n import N_


class Topic(NamedTuple):
    title: str
    why: str


TOPICS = {
    "back_test": Topic(
        N_("The planner's forecast, tested on the past"),
        N_(
            "The planner was fitted through 2013, and again through 2018, and then given only the actual ART coverage. "
            "Errors are medians over countries. The later values are UNAIDS estimates, which are themselves modelled. "
            "Our bands include their uncertainty, and so hold nearly all their middle values for prevalence. This "
            "tests the baseline, not the effect of any lever."
        ),
    ),
    "couple_counts": Topic(
        N_("The planner's discordant couples, and the surveys'"),
        N_(
            "The planner is fitted to these surveys of 2003 to 2012, so this is no independent check. The largest "
            "ratios are where a survey found only a few discordant couples. The 2018 study also left out couples who "
            "were polygamous or could not be dated, and in Malawi those had much more HIV."
        ),
    ),
    "later_couples": Topic(
        N_("Zambia's couples in 2013 and 2018"),
        N_(
            "“Predicted” is a fit without these two surveys. It misses the fall in discordance by 2018, when few "
            "couples had only the man positive. Older tests may have given false positives, which would explain part "
            "of that fall. “Fitted” is what the pages use. No other country has a later survey here, so discordance "
            "today may be too high in the others."
        ),
    ),
    "papers_share": Topic(
        N_("Infections from partners in 2011: the planner and the papers' model"),
        N_(
            "Both are shares of one year's infections in couples, with ART protecting partners. The planner is not "
            "fitted to this, though the papers' rates are its prior. It gives partners more, probably because its "
            "contact outside couples falls over time, where the papers hold that constant."
        ),
    ),
    "funding_totals": Topic(
        N_("HIV spending in a year"),
        N_(
            "Ours are higher. They count PEPFAR's own management, private spending, and some of the general health "
            "services that HIV uses. In Malawi and Zimbabwe, the budgets of the two large donors alone pass the "
            "published total. IHME's is one of our sources, and so no independent check. It is in dollars of 2019."
        ),
    ),
    "funding_shares": Topic(
        N_("The US share of HIV spending"),
        N_("Ours is 91% of PEPFAR's planned budget for 2021, over our estimate of all spending."),
    ),
    "funding_infections": Topic(
        N_("More infections by 2030 if PEPFAR ends (ten Brink 2025)"),
        N_(
            "Other aid falls by 24% too. We compare “treatment kept going” with our smooth handover, and “no response” "
            "with no money moved. Ours are lower, and far lower in South Africa and Malawi, where the US buys no "
            "medicines."
        ),
    ),
    "funding_deaths": Topic(
        N_("More deaths by 2030 if PEPFAR ends (ten Brink 2025)"),
        N_(
            "Where the US buys medicines, ours are near theirs. Where it buys none, only our rough handover takes "
            "people off ART, and in South Africa even that is far below them."
        ),
    ),
    "funding_south_africa": Topic(
        N_("South Africa loses PEPFAR (Gandhi 2025; Meyer-Rath 2025)"),
        N_(
            "Gandhi counts ten years, and Meyer-Rath four. The government buys South Africa's medicines, so only our "
            "rough handover takes people off ART. Its deaths are nearer to theirs, and still below them. Published "
            "figures differ tenfold."
        ),
    ),
    "funding_region": Topic(
        N_("PEPFAR ends everywhere (UNAIDS 2025; Cluver 2025)"),
        N_(
            "UNAIDS counts to 2029, in all the countries that PEPFAR supports, and Cluver counts children to 2030. "
            "Both assume no response, so we compare them with no money moved."
        ),
    ),
    "funding_2025": Topic(
        N_("Patients lost in 2025, when the US paid less"),
        N_(
            "The US paid 23% less in South Africa, 18% less in Malawi, and about 16% less in all. In those two, more "
            "patients were lost than in our rough handover. In all, fewer were. The reports are second-hand, and lost "
            "reporting may explain part of them."
        ),
    ),
    "goals": Topic(
        N_("The planner against the Goals model (Zimbabwe)"),
        N_(
            "Goals ran on a test file with ART coverage at 95%. UNAIDS reports 97%, so here a rise to 98% is a far "
            "smaller step. Cuts add about half as many infections as in Goals. To give UNAIDS's incidence at such a "
            "coverage, our model needs many of today's infections to come from people on ART who are on a break or "
            "not suppressed. So a cut is a smaller multiple of them."
        ),
    ),
    "thembisa": Topic(
        N_("The planner against the Thembisa model (South Africa)"),
        N_(
            "With no cut, our deaths rise because people with HIV grow older, while coverage stays as it is. "
            "Thembisa's coverage goes on rising, and it has more PrEP. Our prior for breaks from ART comes from "
            "Thembisa, so this check is not wholly independent."
        ),
    ),
    "thembisa_testing": Topic(
        N_("Testing halved in South Africa (Thembisa)"),
        N_(
            "Both count from 2027. We assume that the tests that find least go first, and that nobody needs a test "
            "to come back to ART. Our harm is the smaller, so read it as a lower end."
        ),
    ),
    "interruption": Topic(
        N_("Half of ART lost for six months (Jewell 2020)"),
        N_(
            "Five models put the year's deaths at 1.39 to 1.87 times the usual, with a median of 1.63. Ours are "
            "higher: services come back over six more months here, and usual deaths have fallen since 2020. South "
            "Africa has the fewest for each person on ART, so the same harm is a larger multiple there."
        ),
    ),
    "lenacapavir": Topic(
        N_("Lenacapavir for those most at risk (Wu 2024)"),
        N_(
            "That model averts 12% to 18% of infections in ten years by reaching 1.6% to 4% of adults, and the middle "
            "is drawn. We reach 3%: four in five sex workers and men who have sex with men, and then young women."
        ),
    ),
    "lenacapavir_price": Topic(
        N_("The price at which a dose of lenacapavir pays (Wu 2024)"),
        N_(
            "Both use $500 for each DALY. Their Kenya is its west. In South Africa our ART is dear, so an infection "
            "averted saves more. For sex workers our prices are higher, above all "
            "in Zimbabwe: fitted to UNAIDS's estimates, our model has many infections among their clients, whose "
            "number is assumed. Fitted to Spectrum's test file for Zimbabwe through 2023, it has fewer, and comes "
            "close to their "
            "price."
        ),
    ),
    "partner_testing": Topic(
        N_("Partner testing in Kenya (Wamuti 2022; Sharma 2018)"),
        N_(
            "Our yield comes from the model's own couples in all Kenya today, and theirs from a programme in its "
            "west. Their model averts more in ten years because it traces casual partners too, and tests one person "
            "in eight. We trace only steady partners, and test under two in a hundred."
        ),
    ),
    "circumcision": Topic(
        N_("Five more years of circumcision (Bansi-Matharu 2023)"),
        N_(
            "Over 50 years, it saves money in all their models of both countries. Ours agrees for South Africa and "
            "not for Malawi, where UNAIDS now puts incidence at a fifth of its estimate for 2018. Fitted to that "
            "older estimate, our model saves money there too."
        ),
    ),
    "cost_effectiveness": Topic(
        N_("Cost for each DALY in other studies (Sarkar 2019; Sharma 2018)"),
        N_(
            "Theirs are medians of studies from 2009 to 2018, with one figure for all PrEP, and ours of five "
            "countries today. PrEP for all young women costs far more here, because so few of them are now infected "
            "each year. More ART and partner testing cost less, because we count the whole life that a death takes, "
            "where their model of partner testing counts ten years."
        ),
    ),
    "survey_coverage": Topic(
        N_("ART coverage measured in PHIA surveys"),
        N_(
            "The planner follows the reported coverage, and never saw these surveys. Most of them found more people on "
            "ART than was reported. They are for ages 15 to 49, and ours for 15 and over."
        ),
    ),
    "age_and_sex": Topic(
        N_("Prevalence by sex and age in household surveys"),
        N_(
            "Each figure is a mean over the surveys of 2002 to 2017, none of which was used in calibration. Much of a "
            "single survey's miss is its own sampling error, and some is how far UNAIDS is from it overall. Our "
            "prevalence also peaks later in life than theirs, partly because five-year age groups let some people grow "
            "old too fast."
        ),
    ),
    "survey_incidence": Topic(
        N_("Incidence measured in PHIA surveys"),
        N_(
            "The planner follows UNAIDS's estimates, which are above most of these surveys. A survey finds few recent "
            "infections, so its own interval is wide. Eswatini's are for ages 18 to 49, and ours for 15 to 49."
        ),
    ),
    "sex_ratio": Topic(
        N_("Women's incidence against men's (Rosenberg 2023)"),
        N_("The surveys pool 15 countries in 2015 to 2019. Ours pools six of them in 2017."),
    ),
    "likelihood": Topic(
        N_("The authors' likelihood program"),
        N_("Both programs run the same equations on the same synthetic survey, so they differ only by rounding."),
    ),
    "posterior": Topic(
        N_("A fit to the synthetic survey"),
        N_("The reference is an independent importance sample. Both carry a little random sampling error."),
    ),
    "rates": Topic(
        N_("The six rates (2013, Table 2)"),
        N_("Our draws are built to pass through these figures. Agreement shows only that they were built correctly."),
    ),
    "shares": Topic(
        N_("Routes of infection (2013, Tables S7 and S8)"),
        N_(
            "We use synthetic couples, where the paper knows each real couple's dates and status. That probably "
            "explains the largest gaps, which are among discordant couples."
        ),
    ),
    "next_year": Topic(
        N_("Infections in 2011 (2013, Tables S9 and S10)"),
        N_("These need only the rates and the survey's counts. The published rates are rounded to two digits."),
    ),
    "art_variants": Topic(
        N_("Other assumptions about ART (2013, Table S12)"),
        N_(
            "The paper fitted its rates again for each assumption. That takes the survey records, so we keep the "
            "main rates, and leave out Table S11 and the variant with earlier first sex."
        ),
    ),
    "surveys": Topic(
        N_("Discordance seen in the surveys"),
        N_(
            "Here the published rates run on synthetic couples, against what the surveys saw. The model need not fit "
            "every survey exactly, and some have few infections. Malawi's 2018 rates were fitted to its 2010 survey "
            "alone, and are compared with that one."
        ),
    ),
    "simulation": Topic(
        N_("The authors' simulator (Zambia, 2018)"),
        N_("Their run has 12,950 couples and a standard error of 1 to 2 points, which accounts for the gaps."),
    ),
    "regression": Topic(
        N_("Why countries differ (2018)"),
        N_(
            "We use the authors' archived fit at an acute phase of 7, which is a close, earlier run of the printed one."
        ),
    ),
    "pair_model": Topic(
        N_("The pair-formation model (Champredon 2013)"),
        N_(
            "The printed equations and ranges do not give the printed figures. Limiting outside contact to a tenth "
            "of that within couples comes closer for singles, which hints at the cause without proving it."
        ),
    ),
    "identifiable": Topic(
        N_("Discordant couples' share (Chemaitelly 2013)"),
        N_("We lack the paper's point estimates, and use the middle of each published range in their place."),
    ),
}
