"""The status screen names the version, and the address that a network of the test's own gives."""
import json
import os
import subprocess
import sys

import numpy as np
import pytest

from harness import SOURCE, run, skip_outside_ci, wait_for
from test_status_screen import BINARY, await_notice, show  # noqa: F401
from workbench import Workbench, facts_of

OWN_NETWORK = ["unshare", "--map-root-user", "--net", "sh", "-ec",
               "PATH=$PATH:/usr/sbin; ip link set lo up; ip link add wire type veth;"
               'ip link set wire up; exec "$@"', "sh"]
TOKEN = "never-on-the-panel"
FETCH = """
import json, sys, types, workbench
page = workbench.Workbench(types.SimpleNamespace(log=sys.argv[1]))
print(json.dumps(page.view("/api/updates?dense=0&wire=0&token=" + sys.argv[2])["notice"]))
"""


@pytest.fixture
def launcher():
    if subprocess.run([*OWN_NETWORK, "true"], capture_output=True).returncode != 0:
        skip_outside_ci("this user cannot make a network namespace")
    return OWN_NETWORK


def inside(daemon, *command):
    enter = ["nsenter", "--target", str(daemon.process.pid), "--user", "--net",
             "--preserve-credentials"]
    return subprocess.check_output([*enter, *command], text=True,
                                   env={**os.environ, "PYTHONPATH": str(SOURCE / "tests/system")})


def change_address(daemon, verb, address):
    inside(daemon, "/usr/sbin/ip", "address", verb, address, "dev", "wire")


def await_address(daemon, wanted):
    def has_it():
        text = inside(daemon, sys.executable, "-c", FETCH, daemon.log, TOKEN)
        notice = json.loads(text)
        assert TOKEN not in text
        return notice and facts_of(notice).get("Address") == wanted
    wait_for(has_it, f"the address {wanted}")


def test_the_version_is_that_of_the_program(start):
    daemon = start("--web", 0)
    with daemon.connect() as host:
        host.write(BINARY)
        notice = wait_for(lambda: Workbench(daemon).update()["notice"], "the notice")
    assert facts_of(notice)["Version"] == run("--version").stdout.decode().strip()


def test_the_best_address_is_followed_as_it_comes_and_goes(start, launcher):
    daemon = start("--web", 8080, "--web-token", TOKEN, launcher=launcher)
    with daemon.connect() as host:
        host.write(BINARY)
        change_address(daemon, "add", "fe80::5/64")
        await_address(daemon, None)
        for verb, address, shown in [
                ("add", "2001:db8::5/64", "2001:db8::5"), ("add", "169.254.3.4/16", "169.254.3.4"),
                ("add", "198.51.100.5/24", "198.51.100.5"),
                ("del", "198.51.100.5/24", "169.254.3.4")]:
            change_address(daemon, verb, address)
            await_address(daemon, shown)


@pytest.mark.parametrize("web, listen, shown", [
    ("0.0.0.0:8080", "127.0.0.1:7000", "http://198.51.100.5:8080"),
    ("127.0.0.1:8080", "198.51.100.6:7000", "198.51.100.6:7000"),
    ("127.0.0.1:8080", "198.51.100.99:7000", "198.51.100.5"),
    ("[::]:8080", "0.0.0.0:7000", "198.51.100.5:7000, http://198.51.100.5:8080")])
def test_a_port_is_named_where_others_can_reach_it(start, launcher, web, listen, shown):
    daemon = start("--web", web, "--web-token", TOKEN, "--listen", listen,
                   "--allow", "0.0.0.0/0", launcher=launcher)
    for address in "198.51.100.5/24", "198.51.100.6/24", "198.51.100.99/24":
        change_address(daemon, "add", address)
    to = listen.replace("0.0.0.0", "127.0.0.1").replace(":", "/")
    inside(daemon, "bash", "-c", rf"printf '\020\002\047\020\003' >/dev/tcp/{to}")
    change_address(daemon, "del", "198.51.100.99/24")
    await_address(daemon, shown)


def test_a_late_address_reaches_the_panel_and_wakes_nobody_once_the_host_draws(
        show, launcher):  # noqa: F811
    panel, daemon = show(launcher=launcher)
    with daemon.connect() as host:
        host.write(BINARY)
        without = await_notice(panel, daemon)
        change_address(daemon, "add", "198.51.100.5/24")
        wait_for(lambda: not np.array_equal(panel.picture(), without), "the address")
        change_address(daemon, "del", "198.51.100.5/24")
        wait_for(lambda: np.array_equal(panel.picture(), without), "the address to go")
        host.run("Ping")
        daemon.wait_until_idle(1.5)
        before = daemon.activity()
        change_address(daemon, "add", "198.51.100.5/24")
        daemon.wait_until_idle()
        assert daemon.activity() == before
