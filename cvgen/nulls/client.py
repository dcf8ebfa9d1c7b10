"""Look-ups answered by a cvgen server."""

from __future__ import annotations

import json
import math
import os
import threading
import time
from collections import OrderedDict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, Self, overload
from weakref import WeakValueDictionary

import httpx
import numpy as np
from numpy.typing import ArrayLike

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError, ServiceError, brief
from cvgen.core.further_terms import Columns
from cvgen.core.parsing import between, whole
from cvgen.core.specification import Specification
from cvgen.core.text import printable
from cvgen.families.rows import specify_lookup
from cvgen.nulls.connection import Connection, SettingsError, UnreachableError, without_password
from cvgen.results.distribution import DEFAULT_LEVELS, Distribution, from_dict

_WORTH_RETRYING = (429, 502, 503, 504)
_FIRST_PAUSE, _SHORTEST_PAUSE, _LONGEST_PAUSE = 0.25, 0.1, 60.0
_LONGEST_WAIT = 10**7
_NOT_TABULATED = "urn:cvgen:problem:not-tabulated"


class _NotTabulatedError(InputError):
    """The server has no such distribution, and may not simulate it."""


@dataclass
class _ProcessState:
    """What a forked child cannot take over, since a thread that it lacks may be using it."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    turns: WeakValueDictionary[object, threading.Lock] = field(default_factory=WeakValueDictionary)
    connection: Connection | None = None


class Client:
    """A cvgen server's `pvalue`, `critical_values` and `distribution`.

    Threads may share one, and it can be pickled. It fetches each specification's whole distribution once,
    and computes answers from that. A refusal by the server raises InputError; any other failure raises
    ServiceError.

    url: The server, such as http://127.0.0.1:8000, with any path prefix.
    timeout: Seconds to wait for the whole of one response.
    retries: Further attempts in a row when the server is unreachable or busy.
    job_timeout: Seconds to wait in all for one distribution, which the server may be simulating.
    cache_size: Distributions to keep.
    """

    def __init__(
        self,
        url: str,
        *,
        timeout: float = 30,
        retries: int = 3,
        job_timeout: float = 1800,
        cache_size: int = 1024,
    ) -> None:
        self._base = _server_address(url)
        self._retries = whole("retries", retries, 0, 100)
        self._job_timeout = between("job_timeout", job_timeout, 0, _LONGEST_WAIT)
        self._cache_size = whole("cache_size", cache_size, 0)
        self._remembered: OrderedDict[Specification, Distribution] = OrderedDict()
        self._timeout = between("timeout", timeout, 0, _LONGEST_WAIT)
        self._closed = False
        self._by_process: dict[int, _ProcessState] = {}

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the settings, and fetches for itself."""
        return vars(self) | {"_base": str(self._base), "_remembered": OrderedDict(), "_by_process": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _base=httpx.URL(state["_base"]))

    def __repr__(self) -> str:
        return f"cvgen.Client({self._shown!r})"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        self._closed = True
        if self._state.connection:
            self._state.connection.close()

    def distribution(self, test: str, **options: Any) -> Distribution:
        """As `cvgen.distribution`."""
        spec = specify_lookup(test, options)
        for name, value in spec.family_options:
            if isinstance(value, Columns):
                problem = f"{name} is data, which a client never sends"
                raise InputError(name, None, "cvgen's own look-up, or step_at or impulse_at", problem=problem)
        return self._once(spec, simulate=True)

    @overload
    def pvalue(self, test: str, statistic: float, **options: Any) -> float: ...
    @overload
    def pvalue(self, test: str, statistic: ArrayLike, **options: Any) -> Floats: ...
    def pvalue(self, test: str, statistic: Any, **options: Any) -> Any:
        """As `cvgen.pvalue`."""
        return self.distribution(test, **options).pvalue(statistic)

    def critical_values(
        self, test: str, *, levels: Iterable[float] = DEFAULT_LEVELS, **options: Any
    ) -> dict[float, float]:
        """As `cvgen.critical_values`."""
        return self.distribution(test, **options).critical_values(levels)

    @property
    def _shown(self) -> str:
        return without_password(self._base)

    @property
    def _state(self) -> _ProcessState:
        return self._by_process.get(os.getpid()) or self._by_process.setdefault(os.getpid(), _ProcessState())

    def _connection(self) -> Connection:
        with self._state.lock:
            if self._closed:
                raise ServiceError(f"the client for {self._shown} is closed")
            try:
                connection = self._state.connection = self._state.connection or Connection(self._base)
            except SettingsError as failure:
                raise self._failure(f"cannot be reached: {failure}") from None
            return connection

    def _ready(self, spec: Specification) -> Distribution | None:
        """What the server has tabulated or cached; None where it would have to simulate."""
        try:
            return self._once(spec, simulate=False)
        except _NotTabulatedError:
            return None

    def _once(self, spec: Specification, *, simulate: bool) -> Distribution:
        """Threads that want the same thing wait for the first of them."""
        with self._state.lock:
            turn = self._state.turns.setdefault((spec, simulate), threading.Lock())
        with turn:
            found = self._remembered.get(spec) or self._fetch(spec, simulate=simulate)
            with self._state.lock:
                self._remembered[spec] = found
                self._remembered.move_to_end(spec)
                if len(self._remembered) > self._cache_size:
                    self._remembered.popitem(last=False)
            return found

    def _fetch(self, spec: Specification, *, simulate: bool) -> Distribution:
        options = {name: _as_text(value) for name, value in spec.options().items()}
        query = {"test": spec.test, **options, **({} if simulate else {"simulate": "false"})}
        url = self._base.join("v1/distribution").copy_with(params=query)
        deadline = time.monotonic() + self._job_timeout
        while (response := self._get(url, deadline)).status_code == httpx.codes.ACCEPTED:
            url = self._job_address(response, url)
            if not _sleep(_retry_after(response) or 1.0, deadline):
                waited = f"job_timeout = {self._job_timeout:g} seconds"
                raise self._failure(f"was still simulating {spec} after {waited}; allow it longer")
        if response.status_code != httpx.codes.OK:
            raise self._refusal(response)
        try:
            return _checked_distribution(spec, response.json())
        except (ValueError, LookupError, TypeError, OverflowError):
            raise self._failure(f"did not answer with the distribution of {spec}") from None

    def _get(self, url: httpx.URL, deadline: float) -> httpx.Response:
        failure: ValueError
        for attempt in range(self._retries + 1):
            pause = min(_FIRST_PAUSE * 2**attempt, _LONGEST_PAUSE)
            seconds = min(self._timeout, max(deadline - time.monotonic(), _SHORTEST_PAUSE))
            try:
                response = self._connection().get(url, seconds)
            except UnreachableError as error:
                failure = self._failure(f"cannot be reached {error}")
            else:
                if response.status_code not in _WORTH_RETRYING:
                    return response
                failure, pause = self._refusal(response), _retry_after(response) or pause
            # Told to stay away for long, give up rather than come back early or hang.
            if attempt == self._retries or pause > _LONGEST_PAUSE or not _sleep(pause, deadline):
                break
        raise failure

    def _job_address(self, response: httpx.Response, asked: httpx.URL) -> httpx.URL:
        with suppress(KeyError, httpx.InvalidURL, ValueError):
            job = asked.join(response.headers["location"])
            if (job.scheme, job.host, job.port) == (asked.scheme, asked.host, asked.port):
                return job.copy_with(userinfo=asked.userinfo)
        location = brief(response.headers.get("location"))
        raise self._failure(f"named a job at {location}, which is not on that server")

    def _refusal(self, response: httpx.Response) -> InputError | ServiceError:
        answered = f"answered {response.status_code} {response.reason_phrase}"
        try:
            problem = response.json()
            detail, field, allowed = (printable(str(problem[key])) for key in ("detail", "field", "allowed"))
        except (ValueError, LookupError, TypeError):
            # cvgen refuses only with problem documents.
            proxy = self._connection().proxy
            return self._failure(
                f"cannot be reached through {proxy}, which {answered}" if proxy else answered
            )
        if response.status_code != httpx.codes.UNPROCESSABLE_ENTITY:
            return self._failure(f"{answered}: {detail}")
        # A server of release 1.0 gives its problems no types.
        untabulated = problem.get("type") == _NOT_TABULATED or "and simulation is off" in detail
        return (_NotTabulatedError if untabulated else InputError)(
            field, problem.get("value"), allowed, problem=detail.removesuffix(f"; expected {allowed}")
        )

    def _failure(self, what: str) -> ServiceError:
        return ServiceError(printable(f"the cvgen server at {self._shown} {what}"))


def _server_address(url: object) -> httpx.URL:
    with suppress(httpx.InvalidURL, TypeError, ValueError):
        address = httpx.URL(url)  # type: ignore[arg-type]
        is_plain = not (address.query or address.fragment) and 0 <= (address.port or 0) < 2**16
        if address.scheme in ("http", "https") and address.host and is_plain:
            return address.copy_with(raw_path=address.raw_path.rstrip(b"/?") + b"/")
    raise InputError("url", url, "a server's address, such as http://127.0.0.1:8000")


def _as_text(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, tuple | list) else str(value)


def _checked_distribution(spec: Specification, fields: dict[str, Any]) -> Distribution:
    """A proxy that drops the query, or a different service, must not turn into a plausible p-value."""
    asked = json.loads(json.dumps({"test": spec.test, **spec.options()}))  # in which a tuple is a list
    if any(fields[name] != value for name, value in asked.items()):
        raise ValueError("another specification")
    levels, quantiles = np.array([fields["levels"], fields["quantiles"]], dtype=np.float64)
    rising = (np.diff([0, *levels, 1]) > 0).all() and (np.diff(quantiles) >= 0).all()
    if not (len(levels) > 2 and rising and np.isfinite(quantiles).all() and fields["replications"] >= 1):
        raise ValueError("not a distribution")
    return from_dict(spec, fields)


def _retry_after(response: httpx.Response) -> float | None:
    """The header holds seconds or a date."""
    text = response.headers.get("retry-after", "")
    try:
        seconds = float(text)
    except ValueError:
        try:
            seconds = (parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds()
        except (ValueError, TypeError):
            return None
    return None if math.isnan(seconds) else max(seconds, _SHORTEST_PAUSE)


def _sleep(seconds: float, deadline: float) -> bool:
    """False, without sleeping, if that would pass the deadline."""
    if time.monotonic() + seconds > deadline:
        return False
    time.sleep(seconds)
    return True
