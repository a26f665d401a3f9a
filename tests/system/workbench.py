"""Clients for the workbench: plain HTTP, and Chromium."""
import http.client
import io
import json
import os
import re
import shutil

from harness import PATIENCE, load


class Workbench:
    def __init__(self, daemon):
        self.port = int(re.search(r"workbench is at http://.*:(\d+)/", daemon.log)[1])
        self.url = f"http://127.0.0.1:{self.port}/"

    def begin(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request(method, path, body.encode() if isinstance(body, str) else body,
                           {name.replace("_", "-"): value for name, value in headers.items()})
        return connection

    def request(self, *arguments, **headers):
        connection = self.begin(*arguments, **headers)
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def post(self, name, body=""):
        response = self.request("POST", f"/api/{name}", body)
        assert response.status == 200, response.body
        return json.loads(response.body)

    def update(self, last=None, dense=False):
        query = "&version={version}&frame={frame}&trace={traceEnd}".format(**last) if last else ""
        body = self.request("GET", f"/api/updates?{'dense=1' * dense}{query}").body
        end = 4 + int.from_bytes(body[:4], "little")
        return {**json.loads(body[4:end]), "pixels": body[end:]}

    def screen(self):
        return load(io.BytesIO(self.request("GET", "/screen.png").body))


def open_chromium():
    from selenium import webdriver  # only the slow tests need it
    from selenium.webdriver.chrome.service import Service
    driver = shutil.which("chromedriver")
    assert driver, "chromedriver is missing; ./dev test --all installs it"
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "no-proxy-server",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "window-size=1440,1000",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])]:
        options.add_argument(f"--{flag}")
    return webdriver.Chrome(service=Service(driver), options=options)
