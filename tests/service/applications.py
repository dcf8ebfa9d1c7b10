"""The application inside the test's own process, where a real socket would add nothing."""

import sqlite3
from contextlib import closing, contextmanager

import numpy as np
from starlette.testclient import TestClient

from cvgen.core.locations import tables_path
from cvgen_service.app import create_app
from cvgen_service.settings import load_settings

ADF = {"test": "adf", "nobs": 57, "trend": "ct"}
WALK = np.random.default_rng(57).normal(size=57).cumsum().tolist()


@contextmanager
def application(folder, **settings):
    settings = {"cache_dir": folder, "wait_seconds": 240, "access_log": False, "quick_workers": 1, **settings}
    with TestClient(create_app(load_settings(**settings))) as http:
        yield http


def problem(response, status, field):
    """The document, once it is shown to be an RFC 9457 one about that field."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    document = response.json()
    assert (document["status"], document["field"]) == (status, field)
    assert "value" in document and document["allowed"] in document["detail"]
    assert "\n" not in document["detail"]
    return document


def copy_of_tables(path, version):
    path.write_bytes(tables_path().read_bytes())
    with closing(sqlite3.connect(path)) as store, store:
        store.execute("UPDATE properties SET value = ? WHERE name = 'table_version'", [version])
    return path
