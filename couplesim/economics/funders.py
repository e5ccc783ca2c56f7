"""Who pays. A funder is declared here alone: its column, flag value, colour, sentences and spellings follow."""

from typing import NamedTuple

from couplesim.language.i18n import N_


class Funder(NamedTuple):
    title: str
    its_money: str
    """As the subject of a sentence."""
    colour: str
    spellings: str
    """Its everyday names in a budget or a command, with commas between them."""
    is_aid: bool = False
    can_be_moved: bool = True
    """Whether a programme's director can spend its money on something else."""
    agencies: str = ""
    """The names of its parts. A budget may give these beside its own total."""
    in_a_sentence: str = ""


DECLARED = {
    "government": Funder(
        N_("Government"),
        N_("government funding"),
        "#3B2A66",
        "govt, gov, domestic public, public, public entities, public sector, national government, national budget, "
        "domestic government, host country, host government, partner government, state, treasury, etat, gouvernement, "
        "budget national, budget de l'etat, tresor, governo, estado, orcamento do estado, tesouro, publico",
        agencies="ministry of health, moh, central government, local government, provincial government, "
        "county governments, ministere de la sante, ministerio da saude, misau",
        in_a_sentence=N_("the government"),
    ),
    "private": Funder(
        N_("Private"),
        N_("private funding"),
        "#C9C9C9",
        "private sector, domestic private, domestic private entities, prive, secteur prive, privado, sector privado, "
        "setor privado",
        agencies="households, out of pocket, domestic corporations, private insurance, menages, familias",
        can_be_moved=False,
        in_a_sentence=N_("private payers"),
    ),
    "us": Funder(
        N_("United States"),
        N_("US funding"),
        "#8E6BBF",
        "usa, usg, pepfar, us government, united states government, united states of america, etats-unis, "
        "gouvernement americain, eua, estados unidos, governo dos eua",
        agencies="usaid, cdc, hhs, hrsa, nih, samhsa, dod, department of defense, peace corps, pc, "
        "department of state, state department, us state",
        in_a_sentence=N_("the United States"),
        is_aid=True,
    ),
    "global_fund": Funder(
        N_("Global Fund"),
        N_("the Global Fund's money"),
        "#CDBDE6",
        "gf, gfatm, tgf, the global fund, fonds mondial, fundo global, fundo mundial, gc6, gc7, gc8, nfm2, nfm3, c19rm",
        in_a_sentence=N_("the Global Fund"),
        is_aid=True,
    ),
    "other_aid": Funder(
        N_("Other aid"),
        N_("other donors' funding"),
        "#6E6E6E",
        "other donors, other international, other external, other partners, other, autres bailleurs, autres "
        "partenaires, autres donateurs, autres, outros doadores, outros parceiros, outros",
        agencies="un agencies, united nations, unaids, unicef, undp, unfpa, who, world bank, unitaid, other bilateral, "
        "other multilateral, nations unies, onusida, banque mondiale, nacoes unidas, banco mundial, "
        "united kingdom, uk, fcdo, royaume-uni, reino unido, france, franca, germany, allemagne, alemanha, japan, "
        "japon, japao, canada, netherlands, pays-bas, paises baixos, sweden, suede, suecia, norway, norvege, noruega, "
        "ireland, irlande, irlanda, european union, union europeenne, uniao europeia",
        in_a_sentence=N_("other donors"),
        is_aid=True,
    ),
}
FUNDERS = {name: funder.title for name, funder in DECLARED.items()}
AID = tuple(name for name, funder in DECLARED.items() if funder.is_aid)
