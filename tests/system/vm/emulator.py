"""A QEMU process: the host's cable, QMP and the screen."""
import json
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from harness import PATIENCE, Port, load, wait_for


class Emulator:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="mdisplayd-vm-"))  # socket paths must be short

    def power_on(self, command, console, env={}):
        """The command can use the character devices `uart` and `console`. Returns the latter."""
        command = [*command, "-nodefaults", "-display", "none", "-nic", "none", "-no-reboot"]
        for name in [console, "uart", "qmp"]:
            command += ["-chardev", f"socket,id={name},path={self.folder / name},server=on,wait="
                        + ("on" if name == console else "off")]
        command += ["-mon", "chardev=qmp,mode=control"]
        with open(self.folder / "errors", "wb") as errors:
            self.process = subprocess.Popen(list(map(str, command)), stderr=errors,
                                            env={**os.environ, **env})
        connection = self.connect(console)
        self.uart = Port(self.connect("uart").detach())
        self.monitor = self.connect("qmp").makefile("rw")
        self.monitor.readline()
        self.qmp("qmp_capabilities")
        return connection

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.process.kill()
        self.process.wait()
        print((self.folder / "errors").read_text(), end="")
        shutil.rmtree(self.folder)

    def connect(self, name):
        connection = socket.socket(socket.AF_UNIX)
        wait_for(lambda: self.process.poll() is not None
                 or connection.connect_ex(str(self.folder / name)) == 0, f"QEMU's {name}")
        connection.settimeout(5 * PATIENCE)
        return connection

    def qmp(self, command, **arguments):
        self.monitor.write(json.dumps({"execute": command, "arguments": arguments}) + "\n")
        self.monitor.flush()
        while "event" in (answer := json.loads(self.monitor.readline())):
            pass
        assert "return" in answer, answer
        return answer["return"]

    def plug(self, name, port):
        """A USB serial adapter. Returns the host's end."""
        self.qmp("chardev-add", id=name, backend={"type": "socket", "data": {
            "addr": {"type": "unix", "data": {"path": str(self.folder / name)}},
            "server": True, "wait": False}})
        cable = Port(self.connect(name).detach())
        self.qmp("device_add", driver="usb-serial", id=name, chardev=name, port=str(port),
                 serial=name.rstrip("0123456789"))
        return cable

    def screendump(self, device="gpu"):
        path = self.folder / "dump.ppm"
        self.qmp("screendump", filename=str(path), **({"device": device} if device else {}))
        return load(path)

    def expect_screen(self, expected, device="gpu", tolerance=0, view=lambda picture: picture):
        def matches():
            shown = view(self.screendump(device))
            return shown.shape == expected.shape and np.abs(shown - expected).max() <= tolerance
        wait_for(matches, "the screendump to match")
