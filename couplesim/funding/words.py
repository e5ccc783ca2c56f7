"""The everyday names of funders and programmes, in three languages."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from couplesim.economics.funders import AID, DECLARED, FUNDERS
from couplesim.economics.spending import PROGRAMMES
from couplesim.files.columns import tidy
from couplesim.funding import classifications
from couplesim.funding.classifications import LINE_OF_BUDGET_CODE, NOT_HIV
from couplesim.funding.settings import LINES, PROTECTABLE
from couplesim.language.i18n import LANGUAGES, N_, _, speaking
from couplesim.language.messages import InputError
from couplesim.programmes.services import PARTS, PREVENTION

TEMPLATE_LINES = LINES | {"treatment": N_("The rest of treatment")}
_EARLIER_TEMPLATE = "treatment other than medicines, traitement hors medicaments, tratamento sem medicamentos"
_FILLERS = frozenset(
    [
        "hiv",
        "aids",
        "vih",
        "sida",
        "service",
        "services",
        "servicos",
        "programme",
        "programmes",
        "program",
        "programs",
        "programming",
        "adult",
        "adults",
        "and",
        "the",
        "for",
        "of",
        "de",
        "du",
        "des",
        "la",
        "le",
        "les",
        "et",
        "do",
        "da",
        "dos",
    ]
)
_PROGRAMMES = {
    "medicines": "arvs, medicines, drugs, medicaments, medicamentos, arv medicines, art drugs, arv drugs, "
    "antiretroviral medicines, antiretroviral drugs, "
    "medicaments arv, medicaments antiretroviraux, medicamentos arv, medicamentos antirretrovirais",
    "monitoring": "laboratory, laboratories, lab, labs, viral load, viral load testing, viral load monitoring, vl, "
    "laboratoire, laboratoires, charge virale, laboratorio, laboratorios, carga viral",
    "other_prevention": "agyw, dreams, adolescent girls and young women, abstinence, harm reduction, pwid, people who "
    "inject drugs",
    "treatment": "treatment, art, tar, tarv, antiretroviral therapy, antiretroviral treatment, care and "
    "treatment, treatment and care, care & treatment, treatment & care, "
    "paediatric art, pediatric art, paediatric treatment, pediatric treatment, "
    "tb/hiv treatment, art children, traitement antiretroviral, soins et traitement, traitement "
    "et soins, prise en charge, tratamento antirretroviral, cuidados "
    "e tratamento",
    "testing": "hts, hct, htc, vct, testing services, testing and counselling, testing and counseling, "
    "counselling and testing, depistage, conseil et depistage, testagem, aconselhamento e "
    "testagem, ats",
    "pregnancy": "pmtct, emtct, pregnant women, pregnant and breastfeeding women, pbfw, vertical transmission, "
    "mother to child transmission, "
    "prevention of mother to child transmission, ptme, etme, femmes enceintes, grossesse, ptv, "
    "transmissao vertical, mulheres gravidas, gravidez",
    "circumcision": "vmmc, male circumcision, medical male circumcision, voluntary medical male circumcision, "
    "circoncision masculine, cmmv, circuncisao masculina",
    "condoms": "condom, condom distribution, condom promotion, condom programming, preservatifs, preservativos",
    "key_populations": "kp, kps, key pops, key population, key population services, sex workers, msm, men who have "
    "sex with men, populations cles, travailleuses du sexe, hsh, populacoes chave, trabalhadoras "
    "de sexo",
    "prep": "oral prep, pre-exposure prophylaxis, prophylaxie pre-exposition, profilaxia pre-exposicao",
    "support": "ovc, orphans, orphans and vulnerable children, social care, social protection, social "
    "support, oev, orphelins, orphelins et enfants vulnerables, protection sociale, cov, orfaos, "
    "criancas orfas e vulneraveis, proteccao social, protecao social",
    "systems": "health systems, health systems strengthening, hss, rssh, management, programme management, "
    "program management, administration, monitoring and evaluation, m&e, m and e, mel, strategic information, si, "
    "hrh, psm, supply chain, systemes, gestion, gestion du programme, suivi et evaluation, "
    "suivi-evaluation, chaine d'approvisionnement, sistemas, gestao, gestao do programa, "
    "monitoria e avaliacao, cadeia de abastecimento",
    PREVENTION: "prevention, prevencao",
    NOT_HIV: "malaria, tuberculosis, paludisme, tuberculose",
}
_KINDS_OF_COST = (
    "salaries, staff, personnel, training, meetings, travel, per diems, fuel, freight, transport, vehicles, equipment, "
    "overheads, salaires, formation, reunions, carburant, fret, vehicules, salarios, pessoal, formacao, reunioes, "
    "combustivel, frete, transporte, viaturas"
)
_EVERYONE = "general population, population generale, populacao geral"
_BESIDE_A_NAME = re.compile(
    r"^(?:(?:buy|procure|procurement of|purchase of|achat de|compra de) |achat d['’])| procurement$|"
    r" ?[-(] ?(?:n?sd|(?:non[ -])?service delivery)\)?$"
)
"""Words that say how money is spent, and not on what. PEPFAR ends a name with “-SD” or “-NSD”."""

_CODED = re.compile(r"(?:\d\d? ?- ?)?([a-z]{4})(?:[ :-].*)?")
"""One of PEPFAR's budget codes may have a number before it and a description after it."""
_EXCLUDING = re.compile(r"\b(?:excluding|excl|other than|hors|sauf|excluindo|exce?p?to)\b")
_REFINED_BY = {
    "treatment": ("medicines", "monitoring", "testing", "pregnancy", "support"),
    PREVENTION: (*PARTS, "other_prevention", "pregnancy", "testing"),
    "other_prevention": ("prep", "circumcision", "condoms", "pregnancy", "key_populations"),
    "key_populations": ("prep",),
}
"""What a line under a programme may be, in place of that programme. Any other line under it is the programme's."""
_GROUPS = {
    ("government", "private"): "domestic, domestic sources, interne, nacional",
    AID: "international, international entities, external, donors, partners, externe, exterieur, externo, "
    "internacional",
}


class Payer(NamedTuple):
    funders: tuple[str, ...]
    """One, or a group such as “international”."""
    is_agency: bool = False

    @property
    def funder(self) -> str | None:
        """Domestic money is the government's, unless the table says more."""
        return None if self.funders == AID else self.funders[0]

    def covers(self, other: "Payer") -> bool:
        return not self.is_agency and other != self and set(other.funders) <= set(self.funders)


def key(words: str) -> str:
    """The letters that tell one name from another."""
    return "".join(word for word in re.findall(r"[a-z0-9]+", tidy(words)) if word not in _FILLERS)


def _translations(*titles: str) -> Iterator[str]:
    for code in LANGUAGES:
        with speaking(code):
            yield from [_(title) for title in titles]


@cache
def _programmes() -> dict[str, str]:
    lists = classifications.PEPFAR_BUDGET_CODES, classifications.PEPFAR_PROGRAMMES, classifications.SPENDING_ASSESSMENT
    found = {key(words): name for each in lists for name, listed in each.items() for words in listed.split("; ")}
    found |= {key(words): name for name, listed in _PROGRAMMES.items() for words in listed.split(", ")}
    for name, title in LINES.items():
        found |= dict.fromkeys(map(key, _translations(title, TEMPLATE_LINES[name])), name)
    found |= dict.fromkeys(map(key, _EARLIER_TEMPLATE.split(", ")), "treatment")
    # “Monitoring” alone is as often monitoring and evaluation.
    return found | {key(name): name for name in PROGRAMMES}


@cache
def _beginnings() -> list[tuple[str, str]]:
    lists = *classifications.GLOBAL_FUND, *classifications.SPENDING_ASSESSMENT_PARTS
    return [(tidy(words), name) for name, listed in lists for words in listed.split("; ")]


@cache
def _payers() -> dict[str, Payer]:
    found = {key(words): Payer(group) for group, listed in _GROUPS.items() for words in listed.split(", ")}
    for name, funder in DECLARED.items():
        found |= dict.fromkeys(map(key, funder.agencies.split(", ")), Payer((name,), is_agency=True))
        found |= dict.fromkeys(
            map(key, (name, *funder.spellings.split(", "), *_translations(funder.title))), Payer((name,))
        )
    found.pop("", None)
    return found


def is_the_rest_of_treatment(words: str) -> bool:
    """As our template calls it, or as in “Treatment (excluding ARVs)”."""
    if _EXCLUDING.search(tidy(words)):
        return True
    return key(words) in map(key, (*_translations(TEMPLATE_LINES["treatment"]), *_EARLIER_TEMPLATE.split(", ")))


def refines(outer: str | None, inner: str | None) -> bool:
    return inner in _REFINED_BY.get(outer or "", ())


def has_parts(programme: str | None) -> bool:
    """Whether a line under it could be another programme."""
    return programme in _REFINED_BY


@lru_cache(maxsize=20_000)
def keeps_its_parent(words: str) -> bool:
    """Whether it is a name that we know, and that is for the same programme as the line above it."""
    text = _BESIDE_A_NAME.sub("", tidy(words))
    whole = *_KINDS_OF_COST.split(", "), *_EVERYONE.split(", "), *classifications.PEPFAR_BENEFICIARIES.split("; ")
    beginnings = tuple(classifications.GLOBAL_FUND_SHARED_INTERVENTIONS.lower().split("; "))
    return key(text) in _keys(whole) or text.startswith(beginnings)


def names_people(words: str) -> bool:
    everyone = *_EVERYONE.split(", "), "non-targeted pop"
    return programme(words) in ("key_populations", "pregnancy") or key(words) in _keys(everyone)


@cache
def _keys(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(key, names))


def narrowest(programmes: Iterable[str | None]) -> str | None:
    """Of a line's names, from its module down to its activity."""
    found = None
    for name in programmes:
        if found is None or refines(found, name):
            found = name
    return found


def _bracketed(text: str) -> tuple[str, str] | None:
    found = re.fullmatch(r"([^()]+)\(([^()]+)\)", text)
    return (found[1].strip(), found[2].strip()) if found else None


def _abbreviates(short: str, name: str) -> bool:
    """Whether its letters are some of the name's initials, in order."""
    initials = iter(word[0] for word in re.findall(r"[a-z]+", name))
    return all(letter in initials for letter in short.replace("&", ""))


@lru_cache(maxsize=20_000)
def programme(words: str) -> str | None:
    """What some words name, if they say nothing else. A second name for it may follow, as in “ART (ARVs)”."""
    text = _BESIDE_A_NAME.sub("", tidy(words)).replace(" & ", " and ")
    if known := _programmes().get(key(text)):
        return known
    if (coded := _CODED.fullmatch(text)) and coded[1] in LINE_OF_BUDGET_CODE:
        return LINE_OF_BUDGET_CODE[coded[1]]
    parent, colon, child = text.partition(":")
    if colon and (outer := programme(parent)):
        inner = programme(child)
        return narrowest([outer, inner]) if inner or not has_parts(outer) or keeps_its_parent(child) else None
    if begun := next((name for beginning, name in _beginnings() if text.startswith(beginning)), None):
        return begun
    if (parts := _bracketed(text)) and (outer_name := programme(parts[0])):
        second = programme(parts[1])
        if second == outer_name or refines(outer_name, second) or _abbreviates(parts[1], parts[0]):
            return outer_name
        if _EXCLUDING.match(parts[1]):
            return outer_name
    return None


@lru_cache(maxsize=20_000)
def payer(words: str) -> Payer | None:
    """As ``programme``. An agency may come with its office, as in “HHS/CDC” or “USAID/WCF”."""
    text = tidy(words)
    if known := _payers().get(key(text)):
        return known
    first, *others = _bracketed(text) or text.split("/")
    if key(first) == "state" and others:
        first = "us state"
    if not others or not (named := _payers().get(key(first))):
        return None
    for other in others:
        second = _payers().get(key(other))
        if second and second.funders == named.funders:
            named = second if second.is_agency else named
        elif second or not (_abbreviates(other, first) or (named.is_agency and len(other) <= 5)):
            return None
    return named


def funders_in(words: str) -> tuple[str, ...]:
    """A funder as it is typed in a command. ``aid`` stands for all three donors, and ``all`` for every funder."""
    if several := {"all": tuple(FUNDERS), "aid": AID}.get(tidy(words)):
        return several
    return (funder_in(words),)


def funder_in(words: str) -> str:
    if not (named := payer(words)) or not named.funder:
        raise InputError("Unknown funder “{name}”. The funders are {known}.", name=words[:60], known=", ".join(FUNDERS))
    return named.funder


def programmes_in(words: str) -> tuple[str, ...]:
    if tidy(words) in PROTECTABLE:
        return (tidy(words),)
    if (name := programme(words)) is None or name == NOT_HIV:
        raise InputError(
            "Unknown programme “{name}”. The programmes are {known}.", name=words[:60], known=", ".join(PROTECTABLE)
        )
    return {PREVENTION: PARTS, "medicines": ("treatment",)}.get(name, (name,))
