"""What a new server does so that its first requests are quick."""

from cvgen.tables.catalogue import open_catalogue
from cvgen_db.records import SurfaceRecord
from tests.service.applications import application, copy_of_tables
from tests.service.servers import running_server, wait_for
from tests.service.watching import is_gone, workers


def test_the_server_answers_while_it_compiles_and_takes_the_compiler_with_it(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    with running_server(tmp_path, precompile=True) as server:
        wait_for(lambda: any("compiling" in line.get("message", "") for line in server.log()), "a start")
        compiler = max(workers(server), key=lambda worker: worker.nice())
        assert compiler.nice() == 19
        assert server.http.get("/v1/pvalue?test=adf&nobs=57&statistic=-3").status_code == 200
        server.process.kill()
        wait_for(lambda: is_gone(compiler), "the compiler to follow its server")


def test_the_list_of_tests_is_made_without_decoding_the_tables(tmp_path, monkeypatch):
    tables = copy_of_tables(tmp_path / "tables.sqlite", "unread")
    with application(tmp_path, db=tables) as http, monkeypatch.context() as patch:
        patch.delattr(SurfaceRecord, "from_row")
        assert http.get("/v1/tests").json()["tests"][0]["tabulated"]
    store = open_catalogue(tables).store
    for family, extent in list(store.extents().items())[::25]:
        places = store.replications(family)
        assert set(extent.lengths) == {place.nobs for place in places}
        assert extent.most_lags == max(place.lags for place in places)
        assert extent.regions == [surface.region for surface in store.surfaces(family)]
