"""The wanted columns of Stata, SPSS and R files, which may have thousands of others."""

import io
from collections.abc import Callable, Iterator
from typing import Any

from couplesim.surveys.files import File

Wanted = Callable[[str], bool]
_SPSS = (b"$FL2", b"$FL3")


def is_stata_or_spss(start: bytes) -> bool:
    old_stata = len(start) > 3 and 102 <= start[0] <= 115 and start[1] in (1, 2) and start[2] == 1
    return old_stata or start.startswith((b"<stata_dta>", *_SPSS))


def coded_frame(file: File, wanted: Wanted, most_rows: int) -> Any:
    """Codes, without their labels."""
    import pyreadstat

    read: Any = pyreadstat.read_sav if file.content.startswith(_SPSS) else pyreadstat.read_dta
    names = read(io.BytesIO(file.content), metadataonly=True, encoding="latin1")[1].column_names
    columns = [name for name in names if wanted(name)]
    return read(io.BytesIO(file.content), usecols=columns, row_limit=most_rows, encoding="latin1")[0] if columns else {}


def r_frames(file: File, wanted: Wanted) -> Iterator[dict[str, Any]]:
    """Each data frame in the file. Converting all of a DHS recode's columns would take half a minute."""
    from rdata import conversion, parser

    parsed = parser.parse_data(file.content)
    converter = conversion.SimpleConverter(default_encoding="latin1")

    def convert(item: Any) -> Any:
        return converter.convert(parser.RData(parsed.versions, parsed.extra, item))

    def pairs(chain: Any) -> Iterator[tuple[str, Any]]:
        while chain is not None and chain.info.type == parser.RObjectType.LIST:
            yield str(convert(chain.tag)), chain.value[0]
            chain = chain.value[1]

    top = parsed.object
    for item in [item for _, item in pairs(top)] or [top]:
        attributes = dict(pairs(item.attributes))
        if item.info.type == parser.RObjectType.VEC and "names" in attributes:
            names = map(str, convert(attributes["names"]))
            yield {
                name: _dated(convert(column), dict(pairs(column.attributes)), convert)
                for name, column in zip(names, item.value)
                if wanted(name)
            }


def _dated(values: Any, attributes: dict[str, Any], convert: Callable[[Any], Any]) -> Any:
    """R keeps a Date as days since 1970, which would otherwise pass for some other number."""
    import pandas as pd

    is_date = "class" in attributes and "Date" in convert(attributes["class"])
    return pd.to_datetime(values, unit="D") if is_date else values
