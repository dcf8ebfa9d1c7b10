"""A server's workers and counters, seen from outside."""

from contextlib import suppress

import psutil


def workers(server):
    """Without multiprocessing's resource tracker."""
    found = []
    for child in psutil.Process(server.process.pid).children():
        with suppress(psutil.NoSuchProcess):
            if "--multiprocessing-fork" in child.cmdline():
                found.append(child)
    return found


def short(nobs, **more):
    """Not tabulated, and cheap to simulate. Each test has lengths of its own."""
    return {"test": "adf", "nobs": nobs, **more}


def slow_worker(server):
    """Started, and idle."""
    if len(workers(server)) < 2:
        server.follow(server.http.get("/v1/distribution", params=short(8)))
    return max(workers(server), key=lambda worker: worker.nice())


def metric(server, name):
    lines = server.http.get("/metrics").text.splitlines()
    return sum(float(line.split()[-1]) for line in lines if line.startswith(name))


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True
