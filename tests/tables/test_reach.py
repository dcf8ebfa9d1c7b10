"""A surface runs on past its longest cells only as far as held-out cells bear it out."""

import json
from contextlib import closing
from dataclasses import replace

from cvgen.families.validation import specify
from cvgen.tables.catalogue import open_catalogue
from cvgen.tables.cell_keys import family_of
from cvgen.tables.surfaces import reach
from cvgen_db.store import Store

# With stationary regressors, what a lag search adds to the statistic does not fade as T grows.
LASTING_SEARCH = {"nobs": 2500, "variables": 3, "bound": "i0", "lags": "aic"}


def last_supported(test, *, shift=0.0, lengths=(), **options):
    """Where the shipped surface would end with its longest cells shifted, or some lengths unknown to it."""
    catalogue, spec = open_catalogue(), specify(test, {"nobs": "inf", **options})
    surface = catalogue.surface_at(spec)
    spans = tuple(span for span in surface.region.spans if span.nobs not in lengths)
    cells = [
        replace(cell, quantiles=cell.quantiles + shift * (cell.place.nobs == spans[-1].nobs))
        for cell in catalogue.store.cells(family_of(spec))
    ]
    shortened = replace(surface, region=replace(surface.region, spans=spans))
    return reach.tested_region(shortened, cells, catalogue.surface_at).last


def test_a_surface_ends_at_cells_that_it_could_not_have_predicted():
    assert last_supported("adf") is None
    assert last_supported("adf", shift=0.03) == 2000


def test_a_surface_goes_as_far_as_the_step_that_it_was_tested_over():
    # With four lengths, only the last can be held out: 1/200 - 1/260 is the step, and 1/260 is the start.
    unknown = (360, 550, 1000, 2000)
    assert last_supported("pp", lengths=unknown) == int(1 / (2 / 260 - 1 / 200))


def test_a_search_whose_effect_lasts_is_left_to_simulation():
    catalogue = open_catalogue()
    assert catalogue.tabulated(specify("bounds-f", LASTING_SEARCH)) is None
    assert catalogue.tabulated(specify("bounds-f", LASTING_SEARCH | {"nobs": 990})).source == "surface"
    assert catalogue.tabulated(specify("bounds-f", LASTING_SEARCH | {"bound": "i1"})).source == "surface"


def test_verify_fails_a_surface_that_runs_on_untested_and_generate_ends_it(cli, tmp_path):
    path, family = tmp_path / "t", family_of(specify("bounds-f", LASTING_SEARCH))
    shipped = open_catalogue().store
    with closing(Store(path, error=ValueError, writable=True)) as store:
        for each in (family, family_of(specify("bounds-f", LASTING_SEARCH | {"lags": 0}))):
            store.put_cells(shipped.cells(each))
            *others, longest = shipped.surfaces(each)
            store.put_surfaces(each, [*others, replace(longest, region={**longest.region, "last": None})])
    status, out, _ = cli("verify", "--db", path, "--check", "reach", "--json")
    assert status == 1
    assert json.loads(out)[0]["worst"] == f"{family.name}, which is tested only up to T = 1000"
    cli("generate", "--db", path, "--test=adf", "--trend=c", "--nobs=30", "--lags=0", "--replications=10000")
    assert cli("verify", "--db", path, "--check", "reach")[0] == 0
