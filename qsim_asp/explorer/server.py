"""Serves the page and its questions to one local user.

Every path begins with a random token. Under it are the page's own files, `edition`, which the page polls to follow the
scenario, `opened`, which has the runs of RESULT, and `ask`, which takes a question as JSON. No request names a file.
"""

import json
import secrets
import socket
import socketserver
import sys
import threading
import time
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from typing import Any

from ..diagnostics.errors import ScenarioError
from ..diagnostics.limits import REQUEST_SIZE
from ..diagnostics.platform import is_windows
from ..diagnostics.watch import in_a_thread
from ..language.scenario import Scenario
from ..pictures.drawing import page
from ..semantics.simulation import Simulation
from ..solver.options import Options, require_number
from .editions import Follower
from .pool import Pool
from .questions import run_json

MOST_RUNS_TO_OPEN = 200

_LOOPBACK = "127.0.0.1"
_SECONDS_TO_LINGER = 2
_DEEPEST_QUESTION = 10  # The page's own have three levels. A far deeper one could not be passed to a worker.
_STATIC = Path(__file__).parent / "static"
_JSON = "application/json"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Server(socketserver.ThreadingTCPServer):
    """The server of one scenario's page, which is at `address`. Closing it ends the processes that work for it."""

    allow_reuse_address = not is_windows()  # There, it would let two servers share a port.
    request_queue_size = 64

    def __init__(self, scenario: Scenario, opened: Sequence[Simulation], options: Options, port: int = 0) -> None:
        require_number("port", port, most=65535)
        if scenario.recording:
            raise ScenarioError("explore does not follow a recording", hint="successors takes observations")
        if any(simulation.stages[0].signature != scenario.signature for simulation in opened):
            raise ScenarioError("the result has other objects, calculi or variables than the scenario")
        self.most_bytes = REQUEST_SIZE.value
        self.files, self.follower = _files(opened), Follower(scenario)
        self._pools: dict[str | None, Pool] = {}
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            message = f"cannot listen on port {port}: {(error.strerror or str(error)).lower()}"
            raise ScenarioError(message, hint="name another port, or none for any free one") from None
        port = self.server_address[1]
        self.token = secrets.token_urlsafe(24)
        self.address = f"http://{_LOOPBACK}:{port}/{self.token}/"
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in (_LOOPBACK, "localhost")}
        # Two kinds of question have a process of their own. One keeps the state graph, and one the earlier layouts.
        self._pools = {kind: Pool(options, ready=1, most=1) for kind in ("distances", "pictures")}
        self._pools[None] = Pool(options, ready=2, most=4)

    def serve(self, announce: Callable[[str], None], browser: bool) -> None:
        """Passes the address to `announce`, perhaps opens it in the browser, and serves until it is interrupted."""
        announce(self.address)
        if browser:  # A browser in the terminal would not return until it is closed.
            threading.Thread(target=webbrowser.open, args=[self.address], daemon=True).start()
        self.serve_forever()

    def ask(self, question: dict[str, object], still_working: Callable[[], None]) -> bytes:
        pool = self._pools.get(str(question.get("kind")), self._pools[None])
        return pool.ask(self.follower.edition(), question, still_working)

    def process_request(self, request: Any, client_address: Any) -> None:
        in_a_thread(partial(self.process_request_thread, request, client_address))  # To read a formula takes stack.

    def server_close(self) -> None:
        for pool in self._pools.values():
            pool.close()
        super().server_close()

    def handle_error(self, request: object, client_address: object) -> None:
        """Reports a fault of ours. A connection that breaks off is none: that is how the page cancels a question."""
        if not isinstance(sys.exception(), ConnectionError | TimeoutError):
            sys.excepthook(*sys.exc_info())


def _files(opened: Sequence[Simulation]) -> dict[str, tuple[str, str]]:
    """Returns the media type and the text of everything that never changes, by its path after the token."""
    files = {
        path.name: (_TYPES[path.suffix], path.read_text("utf-8")) for path in _STATIC.iterdir() if path.suffix in _TYPES
    }
    runs = [run_json(run) for run in opened[:MOST_RUNS_TO_OPEN]]
    return files | {
        "": files["index.html"],
        "page.css": (_TYPES[".css"], page.style_sheet()),
        "frames.js": (_TYPES[".js"], page.script("frames.js")),
        "opened": (_JSON, json.dumps({"runs": runs, "hasMore": len(opened) > len(runs)})),
    }


class _Handler(BaseHTTPRequestHandler):
    """Handles one request."""

    server: Server
    timeout = 60  # Seconds for which a connection may be silent.
    disable_nagle_algorithm = True

    def parse_request(self) -> bool:
        """Refuses a request of any method unless it has the token, and comes from the page or from no page at all."""
        if not super().parse_request():
            return False
        token, slash, self.name = self.path.partition("?")[0].removeprefix("/").partition("/")
        hosts, origins = self.headers.get_all("Host", []), self.headers.get_all("Origin", [])
        if not (
            secrets.compare_digest(token.encode(), self.server.token.encode())
            and len(hosts) == 1
            and hosts[0].lower() in self.server.hosts
            and all(origin.lower() == f"http://{hosts[0].lower()}" for origin in origins)
        ):
            self._refuse(HTTPStatus.FORBIDDEN, "open the whole address that 'qsim-asp explore' has printed")
            return False
        if not slash:  # The page's own files are relative to a folder.
            self.send_response(HTTPStatus.FOUND)
            self.send_header("Location", f"/{token}/")
            self.end_headers()
        return bool(slash)

    def do_GET(self) -> None:
        if self.name == "edition":
            edition = self.server.follower.edition()
            self._reply(HTTPStatus.OK, _JSON, json.dumps({"number": edition.number, "error": edition.error}))
        elif self.name in self.server.files:
            self._reply(HTTPStatus.OK, *self.server.files[self.name])
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")

    def do_POST(self) -> None:
        """Answers a question. Until the answer is ready, it sends spaces, and so notices when the page has left."""
        length = self.headers.get("Content-Length", "")
        if self.name != "ask":
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")
        elif not (length.isascii() and length.isdigit()):
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "a question needs a Content-Length")
        elif len(length) > 18 or int(length) > self.server.most_bytes:
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, str(REQUEST_SIZE.exceeded("the request")))
        elif (question := _json_object(self.rfile.read(int(length)))) is None:
            self._refuse(HTTPStatus.BAD_REQUEST, f"a question is a JSON object, of {_DEEPEST_QUESTION} levels at most")
        else:
            self._begin(HTTPStatus.OK, _JSON)
            self.wfile.write(self.server.ask(question, self._show_life))

    def _show_life(self) -> None:
        self.wfile.write(b" ")

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        """Sends the reason, and discards what is still arriving. To close at once could lose the reply."""
        self._reply(status, "text/plain", f"{reason}\n")
        deadline = time.monotonic() + _SECONDS_TO_LINGER
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
            self.connection.settimeout(_SECONDS_TO_LINGER)
            while self.connection.recv(1 << 16) and time.monotonic() < deadline:
                pass

    def _reply(self, status: HTTPStatus, kind: str, text: str) -> None:
        body = text.encode()
        self._begin(status, kind, len(body))
        self.wfile.write(body)

    def _begin(self, status: HTTPStatus, kind: str, length: int | None = None) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        if length is not None:
            self.send_header("Content-Length", str(length))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, format: str, *args: object) -> None:
        """Logs nothing, since the page polls, and each line would hold the token."""


def _json_object(body: bytes) -> dict[str, object] | None:
    with suppress(ValueError, RecursionError):
        if isinstance(value := json.loads(body), dict) and not _nests_deeper(value, _DEEPEST_QUESTION):
            return value
    return None


def _nests_deeper(value: object, levels: int) -> bool:
    """Returns whether more than so many lists and objects stand within one another."""
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(_nests_deeper(item, levels - 1) for item in items)
