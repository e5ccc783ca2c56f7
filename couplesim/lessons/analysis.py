"""Running the scenarios behind a lesson's questions."""

from bisect import bisect

from couplesim.core.results import VALUES, Result, row
from couplesim.core.running import run
from couplesim.core.scenarios import Scenario
from couplesim.exploring.sensitivity.library import vary
from couplesim.funding.settings import Funding
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.rounds import Round
from couplesim.lessons.settings import Lesson
from couplesim.runtime.threads import Progress, silent

_COMPARED = ("share_kept", "mix_depth", "mix_deaths_averted", "mix_averted")


def result_of(part: Round, source: Scenario, progress: Progress = silent) -> Result:
    if part.varied:
        return vary(source, part.figure, figure=part.varied, progress=progress)
    return run(source, progress)


def analyse(scenario: Lesson, progress: Progress) -> Result:
    rows = []
    for number, part in enumerate(LESSONS[scenario.lesson].rounds[: scenario.rounds], 1):
        source = scenario.source(number)
        if isinstance(source, Funding):
            from couplesim.lessons import sharing_out

            more = sharing_out.purse(scenario, source) if part.choices else sharing_out.compared(scenario, source)
        result = result_of(part, source, progress) if part.choices else Result(more)
        found = part.measure(result)
        for item in (found, part.also()) if part.also else (found,):
            rows.append(
                {"quantity": item["quantity"], "round": number} | {key: item[key] for key in VALUES if key in item}
            )
        if part.choices:
            predicted = part.choices.of(result) if part.choices.of else found["value"]
            rows.append(row("right_choice", 1 + bisect(part.choices.edges, predicted), round=number))
            rows += [item | {"round": number} for item in more] if isinstance(source, Funding) else []
        else:
            harms = [
                item | {"quantity": f"compared_{item['quantity']}"}
                for item in result.select("deaths_added", "infections_added")
            ]
            rows += [item | {"round": number} for item in (*result.select(*_COMPARED), *harms)]
    return Result.of(rows)
