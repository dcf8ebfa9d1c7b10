"""Date explosive episodes: where a bubble test's path lies above a critical sequence."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.notes import Note, as_note
from cvgen.core.progress import announce_wait
from cvgen.core.series import Series
from cvgen.families.bubbles.sup_adf.result import BubbleResult, Episode
from cvgen.families.disagreement import TABLES_DISAGREE
from cvgen.families.draws import ALLOWANCE, default_replications, fitted_seconds
from cvgen.families.runner import Options, Runner
from cvgen.families.validation import revised
from cvgen.results.result import extended
from cvgen.results.trial import Judgement, Trial

_MOST_LISTED = 12
# A whole path cannot skip the windows that only a maximum can.
_PATH_COST = 3
_MOST_NUMBERS = 2**24
_FALSE_EPISODES = (
    "The {} sequence finds some episode in far more than {:g}% of plain random walks, so an episode is "
    "evidence only if the test itself rejects."
)


def _with_episodes(runner: Runner, test: str, series: Series, options: Options) -> BubbleResult:
    with runner.expecting([runner.specify(test, series, options)]):
        trial = runner.compute(test, series, options)
        judgement, spec = runner.judge(trial), trial.spec
    result, path = runner.result(trial, judgement), np.array(trial.outcome.details["path"], float)
    if not runner.companions:
        return extended(result, BubbleResult, episodes=())
    sequence, alpha = spec.option("sequence"), spec.option("episode_alpha")
    if sequence == "overall":
        try:
            critical = np.full(len(path), judgement.null.critical_value(alpha))
        except InputError as refusal:
            raise InputError("episode_alpha", alpha, refusal.allowed) from None
    else:
        critical = _simulated_sequence(runner, trial, judgement)
    found = _episodes(path, critical, series, trial.outcome.details["path_start"])
    episodes = tuple(episode for episode in found if episode.duration >= spec.option("min_duration"))
    notes = [Note("pointwise-episodes", _FALSE_EPISODES.format(sequence, 100 * alpha))] * (
        sequence != "overall"
    )
    if result.errors_doubtful and episodes:
        notes.append(
            Note(
                "bubble-or-variance",
                "A true bubble also looks like changing variance, which the fitted null allows for.",
            )
        )
    if any(as_note(note).code == TABLES_DISAGREE for note in result.notes):
        notes.append(_episodes_by_tables(runner, trial, path, series))
    if brief := len(found) - len(episodes):
        notes.append(
            Note(
                "brief-crossings",
                f"{brief} crossing{'s' * (brief > 1)} shorter than min_duration did not count as episodes.",
            )
        )
    return extended(
        result,
        BubbleResult,
        episodes=episodes,
        details={**result.details, "critical_path": critical.tolist()},
        findings=_listed(episodes),
        notes=(*result.notes, *notes),
    )


def _episodes_by_tables(runner: Runner, trial: Trial, path: Floats, series: Series) -> Note:
    """For a series on which only the tables reject, so that "no episodes" is not read as "no bubble"."""
    critical = np.full(len(path), runner.tabulated(trial.spec).critical_value(0.05))
    found = _episodes(path, critical, series, trial.outcome.details["path_start"])
    longest = max(found, key=lambda episode: episode.duration)
    return Note(
        "bubble-not-ruled-out",
        "A bubble is not ruled out: its own rise and crash count as large shocks in the fitted null. The "
        f"longest episode by the tables, which may be spurious, is {longest.start} to {longest.end}.",
    )


def _episodes(path: Floats, critical: Floats, series: Series, start: int) -> list[Episode]:
    """`start` is the position of the path's first entry."""
    edges = np.flatnonzero(np.diff(path > critical, prepend=False, append=False)).reshape(-1, 2).tolist()
    return [
        Episode(
            start=series.label(start + first),
            end=series.label(start + stop - 1),
            peak=series.label(start + first + int(path[first:stop].argmax())),
            start_at=series.skipped + start + first,
            end_at=series.skipped + start + stop - 1,
            duration=stop - first,
            ongoing=stop == len(path),
        )
        for first, stop in edges
    ]


def _listed(episodes: tuple[Episode, ...]) -> tuple[tuple[str, str], ...]:
    longest = sorted(episodes, key=lambda episode: -episode.duration)[:_MOST_LISTED]
    rows = [
        (
            "Episode",
            f"{one.start} to {one.end}{', still going' * one.ongoing} "
            f"({one.duration} period{'s' * (one.duration > 1)})",
        )
        for one in episodes
        if one in longest
    ]
    if len(episodes) > len(rows):
        rows.append(("Episodes", f"and {len(episodes) - len(rows)} shorter ones in `episodes`"))
    return tuple(rows) or (("Episodes", "none"),)


def _simulated_sequence(runner: Runner, trial: Trial, judgement: Judgement) -> Floats:
    """At the lags that were used, from the null that gave the p-value."""
    from cvgen.families.bubbles.sup_adf.kernel import paths

    expanding, alpha = trial.spec.option("sequence") == "expanding", trial.spec.option("episode_alpha")
    spec = replace(
        revised(trial.spec, lags=trial.outcome.lags), test="sadf" if expanding else trial.spec.test
    )
    count = min(default_replications(spec, ALLOWANCE / _PATH_COST), max(_MOST_NUMBERS // spec.length, 99))
    if alpha * (count + 1) < 1:
        raise InputError("episode_alpha", alpha, f"at least 1/{count + 1} for this sequence at this length")
    seconds = _PATH_COST * fitted_seconds(spec, count)
    count = min(count, judgement.null.replications)
    series = runner.null_series(spec, judgement, count, seconds)
    announce_wait(f"the {trial.spec.option('sequence')} critical sequence", seconds)
    drawn = np.nan_to_num(np.hstack(list(paths(spec, trial.outcome.lags, series))), nan=-1e30)[:, :count]
    drawn = np.maximum.accumulate(drawn) if expanding else drawn
    return np.asarray(np.quantile(drawn, 1 - alpha, axis=1, method="weibull"))


PROCEDURES = dict.fromkeys(("sadf", "gsadf"), _with_episodes)
