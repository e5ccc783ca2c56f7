"""The lines of the large funders' own classifications, as ours. Names are listed with semicolons between them."""

NOT_HIV = "not hiv"

GLOBAL_FUND = (
    ("medicines", "HIV treatment and differentiated service delivery"),
    ("monitoring", "Treatment monitoring"),
    ("treatment", "Treatment, care and support; TB/HIV; Diagnosis and management of advanced disease"),
    ("treatment", "Integrated management of common co-infections; Traitement, prise en charge et soutien"),
    ("testing", "Differentiated HIV Testing Services; Community-based testing; Facility-based testing; Self-testing"),
    ("testing", "Services de dépistage différenciés"),
    ("pregnancy", "Elimination of vertical transmission; Élimination de la transmission verticale"),
    ("pregnancy", "Early infant diagnosis; Integrated testing of pregnant women; Post-natal infant prophylaxis"),
    ("pregnancy", "Prevention of incident HIV among pregnant; Retention support for pregnant"),
    ("prep", "Pre-exposure prophylaxis"),
    ("circumcision", "Voluntary medical male circumcision"),
    ("key_populations", "Prevention package for sex workers; Prevention package for men who have sex with men"),
    ("condoms", "Condom and lubricant"),
    ("other_prevention", "Prevention package for; Prevention program stewardship; Reducing human rights-related"),
    ("systems", "RSSH; Grant management; Coordination and management of national disease control"),
    (NOT_HIV, "COVID-19; Vector control; Specific prevention interventions; TB diagnosis, treatment and care"),
    (NOT_HIV, "Drug-resistant (DR)-TB; TB/DR-TB Prevention; Key and vulnerable populations (KVP) – TB"),
    (NOT_HIV, "Collaboration with other providers and sectors"),
    (NOT_HIV, "Removing human rights and gender related barriers to TB"),
)
"""How its modules and interventions of 2024–2026 begin. The first that fits a name is its own."""

_PACKAGES = "Prevention packages, by population"
_SEX_WORKERS = "Prevention package for sex workers, their clients and other sexual partners"
_MSM = "Prevention package for men who have sex with men (MSM) and their sexual partners"
_YOUNG_WOMEN = (
    "Prevention package for adolescent girls and young women (AGYW) and male sexual partners in high HIV incidence "
    "settings"
)
GLOBAL_FUND_MODULES = {
    **dict.fromkeys(("treatment", "monitoring", "retention", "more_art"), "Treatment, care and support"),
    **dict.fromkeys(("testing", "partner_testing", "couples_testing"), "Differentiated HIV Testing Services"),
    **dict.fromkeys(("circumcision", "more_circumcision", "lenacapavir_young_women"), _YOUNG_WOMEN),
    **dict.fromkeys(("condoms", "more_condoms", "prep"), _PACKAGES),
    "pregnancy": "Elimination of vertical transmission of HIV, syphilis and hepatitis B",
    "key_populations": f"{_SEX_WORKERS}; {_MSM}",
    "lenacapavir_sex_workers": _SEX_WORKERS,
    "lenacapavir_msm": _MSM,
}
"""For each step that can be ranked. Condoms and PrEP are an intervention in every population's package."""

PEPFAR_BUDGET_CODES = {
    "medicines": "HTXD",
    "monitoring": "HLAB",
    "treatment": "HTXS; PDTX; HVTB; HBHC; PDCS",
    "testing": "HVCT",
    "pregnancy": "MTCT",
    "circumcision": "CIRC",
    "prevention": "HVOP",
    "other_prevention": "HVAB; IDUP",
    "support": "HKID",
    "systems": "HMBL; HMIN; HVMS; HVSI; OHSS",
}
LINE_OF_BUDGET_CODE = {code.lower(): name for name, codes in PEPFAR_BUDGET_CODES.items() for code in codes.split("; ")}

PEPFAR_PROGRAMMES = {
    "medicines": "HIV drugs",
    "monitoring": "HIV laboratory services",
    "treatment": "C&T; HIV clinical services; HIV/TB",
    "prevention": "PREV",
    "other_prevention": "Comm. mobilization, behavior & norms change; Primary prevention of HIV and sexual violence; "
    "Violence prevention and response; Medication assisted treatment; Opioid substitution therapy",
    "support": "SE; Socio-economic",
    "systems": "ASP; Above-site programs; PM; M&O; Management and operations",
}

SPENDING_ASSESSMENT = {
    "medicines": "ARV; Antiretrovirals",
    "monitoring": "Specific ART-related laboratory monitoring; Specific HIV-related laboratory monitoring",
    "treatment": "Care and treatment care; Adherence and retention on ART; Palliative care; Outpatient care; "
    "Inpatient care; Home-based care; Co-infections and opportunistic infections",
    "pregnancy": "Prevention of vertical transmission of HIV infection",
    "prevention": "Five pillars of prevention",
    "key_populations": "Services for key populations",
    "other_prevention": "Prevention for adolescent girls and young women; Other prevention activities; Social "
    "enablers; "
    "Enabling environment; Development synergies; Social and behaviour change communication",
    "support": "Social protection and economic support; Social protection and social services",
    "systems": "Programme enablers and systems strengthening; Programme management and administration; "
    "Human resources; Incentives for human resources; HIV-related research",
}
"""The categories of a National AIDS Spending Assessment. Their codes differ between editions, so only names count."""

SPENDING_ASSESSMENT_PARTS = (
    ("other_prevention", "Prevention for adolescent girls; Prevention for children and youth; Community mobili"),
    ("other_prevention", "Programmatic activities for vulnerable; Prevention and wellness programmes in the workplace"),
    ("other_prevention", "Social and behavioural communication; Communication for social and behavio"),
    ("other_prevention", "Post-exposure prophylaxis; STI prevention and treatment; Harm-reduction programmes"),
    ("key_populations", "Programmatic activities for sex workers; Programmatic activities for gay men"),
    ("key_populations", "Prevention programmes for sex workers; Programmes for men who have sex with men"),
    ("condoms", "Condom social marketing; Public and commercial sector male condom"),
)
"""How some of its longer categories of prevention begin."""

GLOBAL_FUND_SHARED_INTERVENTIONS = (
    "Community empowerment; HIV prevention communication; Removing human rights-related; Sexual and reproductive "
    "health services; Comprehensive sexuality education; Social protection interventions; Harm reduction "
    "interventions; Needle and syringe; Opioid substitution therapy; Overdose prevention; Eliminating stigma; "
    "Ensuring nondiscriminatory; Ensuring rights-based; Improving laws; Increasing access to justice; Legal literacy; "
    "Reducing HIV-related gender discrimination"
)
"""How the interventions begin that belong to whichever module of prevention they stand under."""

PEPFAR_BENEFICIARIES = (
    "Not disaggregated; Non-targeted pop; Non-targeted populations; Priority pops; Priority populations; Females; "
    "Males; Children; Military"
)
"""Those that name no programme of ours."""
