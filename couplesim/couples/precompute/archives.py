"""Reading the aggregate files that the couple studies' authors published."""

import csv
import math
import warnings
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import rdata
from scipy.optimize import Bounds, LinearConstraint, milp

from couplesim.core import published
from couplesim.core.countries import ACUTE_SETTINGS, COUNTRIES, WEST_AFRICA, canonical, group_of
from couplesim.core.months import year_of
from couplesim.couples.model.data import RATES
from couplesim.language.messages import InputError
from couplesim.runtime.arrays import Floats

RATE_NAMES = ("bmb", "bfb", "bme", "bfe", "bmp", "bfp")
FILES = (
    *(f"bellan-2013/{name}.Rdata" for name in ("allepicm", "allepicf", "epicmnart", "epicfnart")),
    "bellan-2013/ser breakdown.csv",
    *(f"bellan-2018/{n}.Rdata" for n in ("ds.nm.all", "pars.arr.ac", "epic", "copula sigmas", "dframe", "dframe.s")),
    "bellan-2018/loss table.csv",
)
_LARGEST_SURVEY = 20_000


@cache
def _objects(path: Path) -> dict[str, Any]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return rdata.read_rda(path)
    except Exception as error:
        raise InputError("“{name}” cannot be read as R data.", name=path.name) from error


def _only(path: Path) -> Any:
    return next(iter(_objects(path).values()))


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _month(survey: Any) -> int:
    return round(12 * (survey.yr - 1900))


def _status_shares(surveys: Any) -> Floats:
    """Of each survey's couples. Shape (status, survey)."""
    infected = 2 * surveys.dhsprev / (2 - surveys.psdc)
    shares = [infected * (1 - surveys.psdc), infected * surveys.pmsdc, infected * surveys.pfsdc, 1 - infected]
    return np.array(shares, dtype=float)


class Archives:
    def __init__(self, sources: Path) -> None:
        self.old, self.new = sources / "bellan-2013", sources / "bellan-2018"

    @property
    def groups(self) -> list[str]:
        """The 2018 groups in the archive's order."""
        return [canonical(str(name)) for name in _only(self.new / "ds.nm.all.Rdata")]

    def curves(self, study: int, country: str) -> Floats:
        """Male and female prevalence, then their infectious prevalence, by month from 1."""
        if study == 2018:
            tables = [_objects(self.new / "epic.Rdata")[name] for name in ("mprev.all", "fprev.all", "epicm", "epicf")]
            names = list(tables[2].columns)
        else:
            tables = [_only(self.old / f"{name}.Rdata") for name in ("epicmnart", "epicfnart", "allepicm", "allepicf")]
            names = list(tables[2].coords["dim_1"].values)
        column = next(
            i for i, name in enumerate(names) if name in (country, *COUNTRIES[country].aliases, _bare(country))
        )
        return np.array([np.asarray(table, dtype=float)[:, column] for table in tables])

    def history_model(self, group: str) -> tuple[list[tuple[Floats, Floats]], Floats]:
        """Each variable's months and cumulative distribution, and the covariance of their normal scores."""
        objects, index = _objects(self.new / "copula sigmas.Rdata"), self.groups.index(group)
        tables = (np.asarray(objects[name], dtype=float) for name in ("cams", "cafs", "cmdur", "cfdur", "ctmar"))
        return [(table[:, 0], table[:, 1 + index]) for table in tables], np.asarray(objects["cop.sigmas"])[..., index]

    def estimate(self, name: str, group: str, acute: float) -> Floats:
        """The 2.5%, 50% and 97.5% points of one quantity in the archived 2018 fit."""
        found = _only(self.new / "pars.arr.ac.Rdata").sel(dim_0=name).values
        return found[:, ACUTE_SETTINGS[2018].index(int(acute)), self.groups.index(group)]

    def rate_quantiles(self, study: int, group: str, acute: float) -> Floats:
        """Shape (rate, lower | median | upper), per year."""
        if study == 2018:
            return 12 * np.array([self.estimate(name, group, acute) for name in RATE_NAMES])
        rows = [row for row in published.table("bellan-2013-tables") if (row["table"], row["country"]) == ("2", group)]
        by_rate = {(row["route"], row["sex"]): row for row in rows}
        return np.array([[float(by_rate[rate][point]) for point in ("lower", "median", "upper")] for rate in RATES])

    def summary(self, group: str) -> Any:
        """A group's row of observed summaries."""
        return _only(self.new / "dframe.Rdata").iloc[self.groups.index(group)]

    def group_counts(self, group: str) -> Floats:
        """The couples in the 2018 study's table of surveys, by status."""
        row = next(row for row in _rows(self.new / "loss table.csv") if canonical(row["n.group"]) == group)
        return np.array([float(row[name].split()[0]) for name in ("ccp", "msd", "fsd", "ccn")])

    def fitted_odds(self, group: str) -> Floats:
        """Couples with only the man, and only the woman, positive for each with both, in the data of the 2018 fit.

        A partner infects only in couples that end up both positive, so two of the fit's shares give these exactly.
        """
        names = ("pipPA", "pipUA"), ("piPpA", "piUpA")
        return np.array(
            [self.estimate(both, group, 5)[1] / self.estimate(any_, group, 5)[1] - 1 for both, any_ in names]
        )

    def survey_counts(self, group: str) -> list[tuple[str, int, list[int]]]:
        """The country, year and couples by status of each of the 2018 study's surveys, with no model behind them.

        The archive has each survey's exact shares, and the group's counts. The shares give the counts in their lowest
        terms, and each survey's multiple of those is the whole number that adds up to the group's.
        """
        table = self._survey_table(group)
        lowest = []
        for shares in _status_shares(table).T:
            size = math.lcm(*(Fraction(share).limit_denominator(_LARGEST_SURVEY).denominator for share in shares))
            lowest.append((shares * size).round())
        totals = self.group_counts(group)
        adding_up = LinearConstraint(np.transpose(lowest), totals, totals)
        found = milp(np.ones(len(lowest)), integrality=1, bounds=Bounds(1), constraints=adding_up)
        if not found.success:
            raise InputError("The surveys of {name:text} do not add up to its table of couples.", name=group)
        return [
            (canonical(str(survey.country)), int(year_of(_month(survey))), (round(times) * counts).astype(int).tolist())
            for survey, times, counts in zip(table.itertuples(), found.x, lowest)
        ]

    def _survey_table(self, group: str) -> Any:
        table = _only(self.new / "dframe.s.Rdata")
        return table[[group_of(canonical(str(name))) == group for name in table.country]]

    def surveys(self, study: int, group: str) -> list[dict[str, Any]]:
        """Each survey's country, month, SDP and share of the fitted couples; and its counts where they are needed."""
        table = self._survey_table(group)
        found = [
            {"country": canonical(str(s.country)), "month": _month(s), "sdp": round(s.psdc, 4)}
            for s in table.itertuples()
        ]
        if study == 2013:
            rows = _rows(self.old / "ser breakdown.csv")
            found = [self._old_survey(r, found) for r in rows if group_of(canonical(r[""].rpartition(" ")[0])) == group]
            sizes = np.array([sum(survey["counts"]) for survey in found])
        elif group == WEST_AFRICA:
            sizes = np.ones(len(found))
        else:  # up to three surveys' sizes follow from their serostatus shares and the group's counts
            shares, odds = _status_shares(table), self.fitted_odds(group)
            sizes = np.linalg.lstsq(shares, self.group_counts(group), rcond=None)[0]
            counts = (shares * sizes).T.round()
            alone = [np.allclose(row[1:3], row[0] * odds, atol=0.01) for row in counts]
            if len(found) > 1 and any(alone):  # Malawi's rates were fitted to its 2010 survey alone
                found = [survey | {"counts": row} for survey, row in zip(found, counts.tolist())]
                sizes = sizes * alone
        return [survey | {"share": round(share, 5)} for survey, share in zip(found, (sizes / sizes.sum()).tolist())]

    @staticmethod
    def _old_survey(row: dict[str, str], known: list[dict[str, Any]]) -> dict[str, Any]:
        """The 2013 file names only a survey's year, so its month is the same survey's in the 2018 file."""
        name, _, years = row[""].rpartition(" ")
        country, middle = canonical(name), 12 * (int(years[:4]) - 1900) + 6
        month = min((s["month"] for s in known if s["country"] == country), key=lambda month: abs(month - middle))
        counts = [int(row[status]) for status in "1234"]
        sdp = round((counts[1] + counts[2]) / sum(counts[:3]), 4)
        return {"country": country, "month": month, "sdp": sdp, "counts": counts}


def _bare(country: str) -> str:
    return country.replace("ô", "o").replace("'", "")
