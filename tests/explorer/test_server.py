"""The guards of the server, and the end of its processes. Every request goes to a server that the test has started."""

import http.client
import json
import signal
import subprocess
import sys
from contextlib import closing
from urllib.parse import urlsplit

import pytest
from commands import posix
from exploring import LIFT, PIGEONS, serving, soon, working

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.explorer.server import Server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    path = tmp_path_factory.mktemp("served") / "pigeons.yaml"
    path.write_text(PIGEONS)
    with serving(path) as server:
        yield server


def connect(address):
    return closing(http.client.HTTPConnection(urlsplit(address).netloc))


def request(address, path="{}", method="GET", body=None, **headers):
    """Returns the status and the text of the reply. In the path, {} stands for that of the address."""
    with connect(address) as connection:
        connection.request(method, path.format(urlsplit(address).path), body, headers)
        reply = connection.getresponse()
        return reply.status, reply.read().decode()


def ask(address, **question):
    return json.loads(request(address, "{}ask", "POST", json.dumps(question))[1])


def test_it_listens_on_the_loopback_address_and_serves_the_page_under_its_token(server):
    host, port = server.server_address
    assert (host, len(server.token)) == ("127.0.0.1", 32)
    assert "<!doctype html>" in request(server.address)[1]
    assert request(server.address, Host=f"localhost:{port}", Origin=f"http://localhost:{port}")[0] == 200
    assert request(server.address, f"/{server.token}")[0] == 302


@pytest.mark.parametrize("method", ["GET", "POST", "PUT", "OPTIONS"])
@pytest.mark.parametrize(
    ("path", "headers"),
    [
        ("/", {}),
        ("/ask", {}),
        ("/wrong/ask", {}),
        ("{}ask", {"Host": "example.test"}),
        ("{}ask", {"Host": "127.0.0.1:1"}),
        ("{}ask", {"Origin": "http://example.test"}),
        ("{}ask", {"Origin": "http://127.0.0.1:1"}),
        ("{}ask", {"Origin": "null"}),
    ],
)
def test_without_the_token_or_from_elsewhere_a_request_gets_403(server, method, path, headers):
    status, text = request(server.address, path, method, '{"kind": "outline"}', **headers)
    assert (status, server.token in text) == (403, False)


def test_no_request_names_a_file(server):
    (path,) = server.follower.edition().scenario.files
    for name in (path.name, str(path), "../server.py", "static/index.html"):
        assert request(server.address, "{}" + name)[0] == 404


def test_a_request_that_is_too_large_or_no_question_is_refused(server):
    status, text = request(server.address, "{}ask", "POST", b" " * 8_000_001)
    assert (status, "QSIM_ASP_MAX_REQUEST_SIZE" in text) == (413, True)
    assert request(server.address, "{}ask", "POST", **{"Content-Length": "-1"})[0] == 411
    for body in (b"[]", b"{", b"\xff", b"[" * 100_000, b'{"kind": "run", "stages": %b}' % (b"[" * 700 + b"]" * 700)):
        assert request(server.address, "{}ask", "POST", body)[0] == 400
    assert "needs a field 'kind'" in ask(server.address, kind=[])["error"]


def test_to_leave_a_question_ends_its_process_and_others_are_answered_meanwhile(server):
    with connect(server.address) as connection:
        connection.request("POST", f"/{server.token}/ask", json.dumps({"kind": "verify", "property": "two share"}))
        (process,) = soon(lambda: working(server))
        assert ask(server.address, kind="truth", formula="(")["error"].startswith("<formula>:1:2: error")
        assert process.poll() is None
    assert soon(lambda: process.returncode) != 0


@pytest.mark.slow
def test_a_process_that_dies_is_reported_and_replaced(server):
    with connect(server.address) as connection:
        connection.request("POST", f"/{server.token}/ask", json.dumps({"kind": "verify", "property": "two share"}))
        soon(lambda: working(server))[0].kill()
        assert "has ended" in json.load(connection.getresponse())["stopped"]
    assert ask(server.address, kind="outline")["answer"]["properties"] == ["two share"]


def test_what_makes_no_sense_is_refused(server, cli, tmp_path):
    (tmp_path / "none.json").write_text('{"format": 2, "properties": [{"verdict": "proved"}]}')
    for arguments, says in [
        (["--port", server.server_address[1]], "cannot listen on port"),
        (["--port", 70000], "port must be a whole number from 0 to 65,535"),
        (["none.json"], "holds no simulation to open"),
    ]:
        done = cli("explore", "jugs", "--no-browser", *arguments)
        assert (done.returncode, done.stdout, says in done.stderr) == (2, "", True)
    with pytest.raises(ScenarioError, match="other objects"):
        qsim_asp.explore(qsim_asp.load("jugs"), qsim_asp.solve(qsim_asp.loads(LIFT)), browser=False)
    with pytest.raises(ScenarioError, match="does not follow a recording"):
        qsim_asp.explore(qsim_asp.load("van", observations="van.csv"), browser=False)


def test_the_function_prints_the_address_opens_it_and_returns_on_an_interrupt(monkeypatch, capsys):
    opened, processes = [], []

    def interrupted(server):
        processes.extend(worker.process for pool in server._pools.values() for worker in pool._idle)
        assert len(json.loads(server.files["opened"][1])["runs"]) == 1
        raise KeyboardInterrupt

    monkeypatch.setattr("webbrowser.open", opened.append)
    monkeypatch.setattr(Server, "serve_forever", interrupted)
    scenario = qsim_asp.loads(LIFT)
    qsim_asp.explore(scenario, qsim_asp.solve(scenario))
    assert soon(lambda: opened) == capsys.readouterr().out.splitlines()
    assert processes and None not in [process.returncode for process in processes]


@posix
@pytest.mark.slow
@pytest.mark.parametrize(("number", "status", "says"), [(signal.SIGINT, 130, "stopped: interrupted\n"), (9, -9, "")])
def test_the_command_prints_its_address_first_and_leaves_no_process_behind(number, status, says):
    command = [sys.executable, "-m", "qsim_asp", "explore", "-", "--no-browser", "-c", "n=2"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        command, text=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **pipes
    ) as process:
        try:
            with process.stdin:
                process.stdin.write(f"parameters: {{n: 1}}\n{PIGEONS}")
            address = process.stdout.readline().strip()
            assert ask(address, kind="outline")["answer"]["parameters"] == [["n", 2]]
            with connect(address) as connection:
                connection.request(
                    "POST", f"{urlsplit(address).path}ask", '{"kind": "verify", "property": "two share"}'
                )
                with connection.getresponse() as reply:
                    assert reply.read(1) == b" "
                    process.send_signal(number)
                    # The other processes share its standard error, so that ends only once they all have.
                    assert (process.stderr.read(), process.stdout.read(), process.wait()) == (says, "", status)
        finally:
            process.kill()
