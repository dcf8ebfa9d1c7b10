"""A report's findings in sentences. A test that does not reject is said to do just that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from cvgen.core.notes import as_note, merged
from cvgen.core.parsing import listed
from cvgen.core.text import format_pvalue
from cvgen.families.breaks.sup_f.definitions import USUAL_BREAKS, USUAL_TRIM
from cvgen.workflows.report.cointegration import Cointegration
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.findings import Findings
from cvgen.workflows.report.regimes import POINTWISE_LEVEL, SPLIT_AS_GIVEN
from cvgen.workflows.report.runs import NOT_RUN, Run, describe_span
from cvgen.workflows.report.stationarity import STATIONARY_NULLS

TITLE = "Unit roots, stationarity and breaks"
TREND_WORDS = {"c": "constant", "ct": "linear trend", "ctt": "quadratic trend"}
REFERENCES = (
    "The tests for smooth change follow Qing Han (2013), \"Further Evidence on the Stationarity of China's "
    'Macroeconomic Series: Fourier Approximated Structural Changes", working paper, Shandong University.',
    "The splitting at breaks follows Naotsugu Hayashi (2004), \"Structural changes and unit roots in Japan's "
    'macroeconomic time series: is real business cycle theory supported?".',
)


def warnings(report: Contents) -> list[str]:
    """What the reader doubted in the data, which could overturn everything below."""
    own = [[note for note in findings.series.notes if as_note(note).warns] for findings in report.findings]
    return [f"Warning: {note}" for note in merged([findings.name for findings in report.findings], own)]


def heading(findings: Findings) -> str:
    return f"{findings.name}: {describe_span(findings.series)}, T = {len(findings.series)}"


def summary(findings: Findings) -> list[str]:
    return [
        *on_stationarity(findings),
        *on_smooth_change(findings),
        *on_breaks(findings),
        *on_splits(findings),
    ]


def on_stationarity(findings: Findings) -> list[str]:
    order, tests = findings.integration.order, findings.stationarity
    if order is None:
        sentences = [f"The order of integration was not found, because {findings.integration.reason}."]
    else:
        caution = "That allows for no break. Around the breaks found below, a unit root is rejected."
        sentences = [order.conclusion(), *[caution] * findings.stationary_only_with_breaks, *order.doubts]
    by_trend = defaultdict(list)
    for run in (*(run for pair in findings.whole_sample for run in pair.runs), tests.dfgls, tests.kpss):
        if run.result is not None:
            by_trend[str(run.result.trend)].append(run)
    for trend in sorted(by_trend):
        sentences.append(f"Around a {TREND_WORDS[trend]}: {_decisions(by_trend[trend])}.")
    return sentences


def on_smooth_change(findings: Findings) -> list[str]:
    tests = findings.stationarity
    sentences = [f"Around a trend with a wave: {_decisions([tests.fourier_lm, tests.fourier_kpss])}."]
    if (wave := tests.f_test.deciding) is not None:
        found = f"a wave of frequency {wave.frequency}" if tests.f_test.rejected else "no significant wave"
        sentences.append(f"{tests.f_test.title} finds {found} (p-value {format_pvalue(wave.pvalue)}).")
    return [*sentences, f"Around a gradual shift in level: {_decisions([tests.lstar])}."]


def on_breaks(findings: Findings) -> list[str]:
    if (found := findings.dated.found) is None:
        return [f"Breaks were not dated, because {findings.dated.reason}."]
    return [found.conclusion(), *found.notes]


def on_splits(findings: Findings) -> list[str]:
    sentences = list(_on_splitting(findings))
    if findings.breaks:
        sentences += [f"{describe_span(pair.series)}: {_decisions(pair.runs)}." for pair in findings.regimes]
        sentences.append(SPLIT_AS_GIVEN)
    one_break = findings.stationarity.zivot_andrews
    date = ""
    if one_break.rejected and one_break.result is not None:
        date = f", with its break after {one_break.result.break_dates[0].last_of_old}"
    return [*sentences, f"Around a trend with one break: {_decisions([one_break])}{date}."]


def on_cointegration(found: Cointegration) -> list[str]:
    if found.system is None:
        return [f"Cointegration was not tested, because {found.reason}."]
    sentences = [f"{found.system.name}: {describe_span(found.system)}. The first is y."]
    for run in found.runs:
        decision = [run.deciding.decision(run.alpha)] if run.deciding else []
        sentences.append(" ".join([f"{run.title}:", *decision, *run.notes]))
    if (rank := found.rank) is None:
        return [*sentences, f"Johansen's tests were not run, because {found.reason}.", *found.system.notes]
    estimated = rank.vectors.shape[1] not in (0, len(rank.terms))
    relations = [f"Relation: {text}." for text in rank.relations() if estimated]
    options = f"case {rank.trace[0].options['case']}, lags {dict(rank.trace[0]._option_rows())['Lags']}"
    options += f", drift: {rank.drift}" if rank.drift else ""
    return [*sentences, f"Johansen ({options}): {rank.conclusion()}", *relations, *rank.notes]


def remarks(findings: Findings) -> list[str]:
    """Notes on the data and the tests, and why a test has no result. A shared remark has one line."""
    titles: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for entry in findings.entries():
        where = "" if len(entry.series) == len(findings.series) else f" on {describe_span(entry.series)}"
        if entry.series.differences != findings.series.differences:
            where = f" on {entry.series.display_name}"
        for text in entry.run.notes:
            titles[where, text][entry.run.title] = None
    on_tests = (f"{listed(list(names), 'and')}{where}: {text}" for (where, text), names in titles.items())
    return [*(f"Data: {note}" for note in findings.series.notes), *on_tests]


def legend(report: Contents) -> list[str]:
    """How to read any series' detail."""
    settings, nulls = report.settings, "The Gaussian p-value assumes independent normal errors."
    fitted = (entry.run.fitted for findings in report.findings for entry in findings.entries())
    if draws := sorted({result.replications for result in fitted if result is not None}):
        count = " to ".join(dict.fromkeys(f"{number:,}" for number in (draws[0], draws[-1])))
        nulls += (
            " The fitted one, which the verdicts go by, comes from a model of the series' own errors. It has "
            f"{count} draws, and is never below 1/(1 + draws)."
        )
    options = ", ".join(f"{name} = {value}" for name, value in report.options.items())
    return [
        f"Each p-value allows for the test's searches. {nulls}",
        "The KPSS tests have stationarity as their null, Fourier F has no wave, Chow-Yamamoto has no break, "
        "and the others have a unit root. A failure to reject is weak evidence for the null.",
        "Trends: c is a constant, ct adds a linear trend and ctt a quadratic one. A date is the last period "
        "of the old regime. LSTAR is Saikkonen and Lütkepohl's test with a logistic shift.",
        f"Breaks are dated as by cvgen breaks, with trim {USUAL_TRIM} and at most {USUAL_BREAKS} of them. "
        "Its nulls are always fitted to the series.",
        f"A sample is split where Chow-Yamamoto rejects at {settings.level}, and each part of "
        f"{2 * settings.min_regime} or more observations is searched again.",
        f"Options: {options}." + f" Tables {', '.join(report.table_versions)}." * bool(report.table_versions),
    ]


def _decisions(runs: Iterable[Run]) -> str:
    clauses, ran = [], [run for run in runs if run.result is not None]
    for null, stationary in (("a unit root", False), ("stationarity", True)):
        concerned = [run for run in ran if (run.test in STATIONARY_NULLS) == stationary]
        rejecting = [run.title for run in concerned if run.rejected]
        others = [run.title for run in concerned if not run.rejected]
        denial = f"{listed(others, 'and')} {'does' if len(others) == 1 else 'do'} not"
        if rejecting:
            clause = f"{listed(rejecting, 'and')} reject{'s' * (len(rejecting) == 1)} {null}"
            clauses.append(f"{clause}, but {denial}" if others else clause)
        elif others:
            clauses.append(f"{denial} reject {null}")
    return "; ".join(clauses) or NOT_RUN


def _on_splitting(findings: Findings) -> Iterator[str]:
    whole = findings.searches[0]
    if whole.run.deciding is None:
        yield f"Chow-Yamamoto was {NOT_RUN}."
    elif not whole.run.rejected:
        pvalue = format_pvalue(whole.run.deciding.pvalue)
        yield f"Chow-Yamamoto finds no significant break (p-value {pvalue})."
        if whole.dates_above_pointwise:
            yield (
                f"Hayashi's pointwise rule would find one, since F passes its {POINTWISE_LEVEL:.0%} value at "
                f"{whole.dates_above_pointwise} of {len(whole.path)} dates, but that ignores the search."
            )
    else:
        dates = [f"between {old} and {new}" for old, new in findings.breaks]
        count = "a break" if len(dates) == 1 else f"{len(dates)} breaks:"
        yield f"Chow-Yamamoto finds {count} {'; '.join(dates)}."
        if any(search.run.rejected and not search.split for search in findings.searches):
            yield "Splitting stopped at max_breaks, with a significant F left."
