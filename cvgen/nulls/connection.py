"""One HTTP request at a time, through the environment's proxy and within a deadline."""

from __future__ import annotations

import ipaddress
import socket
import threading
import urllib.request
from contextlib import suppress
from typing import Any

import httpx
from socksio import SOCKSError

from cvgen.version import VERSION

_PROXY_SCHEMES = ("http", "https", "socks5", "socks5h")


class UnreachableError(Exception):
    """No answer came. The message says why, and holds no password."""


class SettingsError(Exception):
    """The environment's proxy or certificates cannot be used, so there is no point in trying again."""


class Connection:
    """Threads may share one. `proxy` describes the proxy in use, if there is one."""

    def __init__(self, server: httpx.URL) -> None:
        proxy = proxy_for(server)
        self.proxy = proxy and f"the proxy at {without_password(proxy)}"
        try:
            # Requests are rare, and a connection for each lets its deadline cut it off.
            transport = httpx.HTTPTransport(proxy=proxy, limits=httpx.Limits(max_keepalive_connections=0))
        except OSError as failure:
            problem = f"the certificates cannot be loaded ({failure}); check SSL_CERT_FILE and SSL_CERT_DIR"
            raise SettingsError(problem) from None
        self._http = httpx.Client(transport=transport, headers={"User-Agent": f"cvgen/{VERSION}"})

    def close(self) -> None:
        self._http.close()

    def get(self, url: httpx.URL, seconds: float) -> httpx.Response:
        """httpx times each read alone, so an answer that trickles in would never time out."""
        cutoff, reason = _Cutoff(seconds), None
        try:
            response = self._http.get(url, timeout=seconds, extensions={"trace": cutoff.watch})
        except (httpx.HTTPError, SOCKSError, OSError, UnicodeError) as failure:
            reason = str(failure) or type(failure).__name__
        finally:
            cutoff.cancel()
        if cutoff.passed:
            reason = f"timed out after {seconds:.3g} seconds"
        if reason:
            raise UnreachableError(f"through {self.proxy} ({reason})" if self.proxy else f"({reason})")
        return response


class _Cutoff:
    """Shuts a request's socket when its time is up."""

    def __init__(self, seconds: float) -> None:
        self.passed = False
        self._socket: socket.socket | None = None
        self._timer = threading.Timer(seconds, self._pass)
        self._timer.daemon = True
        self._timer.start()

    def watch(self, event: str, details: dict[str, Any]) -> None:
        if event.endswith("connect_tcp.complete"):
            # A copy, because TLS takes the original over.
            self._socket = details["return_value"].get_extra_info("socket").dup()
            if self.passed:
                self._pass()

    def cancel(self) -> None:
        self._timer.cancel()
        self._timer.join()
        if self._socket:
            self._socket.close()

    def _pass(self) -> None:
        self.passed = True
        if self._socket:
            with suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)


def proxy_for(server: httpx.URL) -> httpx.URL | None:
    """httpx would set up every proxy in the environment, and fail on one that this server does not need."""
    proxies = urllib.request.getproxies()
    kind = server.scheme if server.scheme in proxies else "all"
    if kind not in proxies or _is_this_machine(server.host) or _is_exempt(server, proxies.get("no", "")):
        return None
    with suppress(httpx.InvalidURL, ValueError):
        proxy = httpx.URL(proxies[kind] if "://" in proxies[kind] else f"http://{proxies[kind]}")
        if proxy.scheme in _PROXY_SCHEMES and proxy.host and 0 <= (proxy.port or 0) < 2**16:
            return proxy
    raise SettingsError(
        f"{kind.upper()}_PROXY is not a proxy's address; expected one that starts with "
        f"{', '.join(f'{scheme}://' for scheme in _PROXY_SCHEMES)}, or this server in NO_PROXY"
    )


def without_password(url: httpx.URL) -> str:
    return str(url.copy_with(userinfo=b"")).rstrip("/")


def _is_this_machine(host: str) -> bool:
    with suppress(ValueError):
        address = ipaddress.ip_address(host)
        address = getattr(address, "ipv4_mapped", None) or address
        return address.is_loopback or address.is_unspecified
    return f".{host}".rstrip(".").endswith(".localhost")


def _is_exempt(server: httpx.URL, no_proxy: str) -> bool:
    if not urllib.request.getproxies_environment():
        return bool(urllib.request.proxy_bypass(server.host))  # the system's settings, on Windows or macOS
    return any(_matches(server, entry) for entry in no_proxy.replace(",", " ").split())


def _matches(server: httpx.URL, entry: str) -> bool:
    """An entry is `*`, a network, or a host with its subdomains, which may have a scheme and a port."""
    if entry == "*":
        return True
    with suppress(ValueError):
        return ipaddress.ip_address(server.host) in ipaddress.ip_network(entry.strip("[]"), strict=False)
    with suppress(httpx.InvalidURL, ValueError):
        scheme, _, place = entry.rpartition("://")
        named = httpx.URL(f"all://{place.lstrip('*.')}")
        port = server.port or (443 if server.scheme == "https" else 80)
        is_within = f".{server.host}".endswith(f".{named.host}")
        return is_within and scheme in ("", "all", server.scheme) and named.port in (None, port)
    return False
