"""A display whose texts are read through GET /api/texts."""
import json

from harness import wait_for
from workbench import Workbench


class Reader:
    def __init__(self, start, cleanup, folder, *arguments, startup=None):
        if startup:
            (folder / "startup").write_text("\n".join(startup))
            arguments += "--startup", folder / "startup"
        self.daemon = start("--web", "0", *arguments)
        self.host = cleanup.enter_context(self.daemon.connect())
        self.page = Workbench(self.daemon)

    def answer(self):
        response = self.page.request("GET", "/api/texts")
        assert response.status == 200, response.body
        return json.loads(response.body)

    def words(self):
        """The texts, with a ? before each unconfirmed one."""
        return ["?" * text["unconfirmed"] + text["text"] for text in self.answer()["texts"]]

    def words_after_bytes(self, wire):
        """For the mono models, which answer nothing."""
        def count():
            return self.page.view("/api/updates")["counters"]["bytes"]
        expected = count() + len(wire)
        self.host.write(wire)
        wait_for(lambda: count() >= expected, "the bytes to arrive")
        self.daemon.wait_until_idle(0.005)
        return self.words()

    def box_of(self, words):
        text, = (text for text in self.answer()["texts"] if text["text"] == words)
        return text["x"], text["y"], text["width"], text["height"]

    def crash(self):
        self.daemon.process.kill()
        self.daemon.process.wait()
