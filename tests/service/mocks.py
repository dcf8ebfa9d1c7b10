"""Servers and proxies on loopback that answer as a test tells them to."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import cvgen

GOOD = 200, {}, cvgen.distribution("adf", nobs=57).to_dict()


@contextmanager
def serving(handler):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as mock:
        threading.Thread(target=mock.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{mock.server_port}"
        finally:
            mock.shutdown()


@contextmanager
def scripted(*script, greet=lambda handler: None):
    """Gives these (status, headers, document) in turn, and then repeats the last. It forwards nothing."""
    paths = []

    class Handler(BaseHTTPRequestHandler):
        def handle(self):
            greet(self)
            super().handle()

        def do_GET(self):
            status, headers, document = script[min(len(paths), len(script) - 1)]
            paths.append(self.path)
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(json.dumps(document).encode())

    with serving(Handler) as url:
        yield url, paths
