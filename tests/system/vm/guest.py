"""One QEMU machine: a shell on its first UART, the host's cable on its second, and QMP."""
import json
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from harness import PATIENCE, Port, load, wait_for


# QEMU, the console, and how the second UART is attached.
MACHINES = {
    "amd64": (["qemu-system-x86_64"], "ttyS0", ["-serial", "chardev:uart"]),
    "arm64": (["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a53", "-accel", "tcg"],
              "ttyAMA0",
              ["-device", "pci-serial,chardev=uart"]),
}


class Guest:
    def __init__(self, kernel, devices, boot, arguments="", while_booting=lambda guest: None,
                 env={}):
        self.folder = Path(tempfile.mkdtemp(prefix="mdisplayd-vm-"))  # socket paths must be short
        self.share = self.folder / "share"
        (self.share / "card").mkdir(parents=True)
        self.transcript = ""
        self.starts = 0
        emulator, console, uart = MACHINES[kernel.architecture]
        command = [
            *emulator, "-nodefaults", "-display", "none", "-nic", "none", "-m", "768",
            "-no-reboot", "-kernel", kernel.image, *boot,
            "-append", f"console={console} quiet loglevel=1 panic=-1 {arguments}",
            "-virtfs", f"local,path={self.share},mount_tag=share,security_model=none"]
        for name in ["shell", "uart", "qmp"]:
            command += ["-chardev", f"socket,id={name},path={self.folder / name},server=on,wait="
                        + ("on" if name == "shell" else "off")]
        command += ["-serial", "chardev:shell", *uart, "-mon", "chardev=qmp,mode=control"]
        for device in devices:
            command += ["-device", device]
        with open(self.folder / "errors", "wb") as errors:
            self.process = subprocess.Popen(list(map(str, command)), stderr=errors,
                                            env={**os.environ, **env})
        try:
            self.shell = self.connect("shell")
            self.uart = Port(self.connect("uart").detach())
            self.monitor = self.connect("qmp").makefile("rw")
            self.monitor.readline()
            self.qmp("qmp_capabilities")
            while_booting(self)
            self.expect("guest is up")
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.process.kill()
        self.process.wait()
        print(self.transcript[-800:], (self.folder / "errors").read_text())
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

    def expect(self, pattern):
        text = ""
        while not (match := re.search(pattern, text, re.S)):
            received = self.shell.recv(65536)
            assert received, "the guest has stopped"
            chunk = received.decode(errors="replace").replace("\r", "")
            text += chunk
            self.transcript += chunk
        return match

    def attempt(self, command):
        """Returns a shell command's exit status and output."""
        self.shell.sendall(f'echo "<""<"; {{ {command}; }} 2>&1; echo ">"">$?"\n'.encode())
        match = self.expect(r"<<\n(.*)>>(\d+)\n")
        return int(match[2]), match[1]

    def sh(self, command):
        status, output = self.attempt(command)
        assert status == 0, f"{command}: {output}"
        return output

    def hold_open(self, device):
        """Returns the process that has it open by then."""
        return int(self.sh(f"{{ sleep 9999 & echo $!; }} 3<>{device}").split()[-1])

    def start(self, arguments="", faults="", ready="showing on", has_port=True):
        """Starts the daemon by hand on the second UART."""
        self.starts += 1
        self.sh(f"LD_PRELOAD=/lib/faults.so FAULTS={faults} FAULTS_LOG=/tmp/frames{self.starts} "
                "mdisplayd --serial /dev/ttyS1 --card /share/card --snapshot /share/screen.png "
                f"{arguments} 2>/tmp/log{self.starts} & daemon=$!")
        if has_port:
            self.wait_for_log("listening on")
        self.wait_for_log(ready)

    def stop(self):
        assert self.attempt("kill $daemon; wait $daemon")[0] == 0, self.log

    @property
    def log(self):
        return self.attempt(f"cat /tmp/log{self.starts}")[1]

    def wait_for_log(self, text):
        wait_for(lambda: text in self.log, f"'{text}' in the log")

    def flips(self):
        """Each flip's time in microseconds, followed by its damage clips."""
        lines = self.attempt(f"cat /tmp/frames{self.starts} 2>/dev/null")[1].splitlines()
        return [list(map(int, line.split())) for line in lines]

    def expect_idle(self, pid="$daemon", seconds=2):
        def sleeps():
            probe = f"grep ctxt /proc/{pid}/status"
            before = self.sh(probe)
            time.sleep(seconds)
            return self.sh(probe) == before
        wait_for(sleeps, "the daemon to be idle")

    def snapshot(self):
        path = self.share / "screen.png"
        path.unlink(missing_ok=True)
        self.sh("kill -USR1 $daemon")
        wait_for(path.exists, "a snapshot")
        return load(path)

    def screendump(self, device="gpu"):
        path = self.folder / "dump.ppm"
        self.qmp("screendump", filename=str(path), device=device)
        return load(path)

    def point(self, x, y, down=None):
        """Moves the tablet's pen. Both run from 0 to 1."""
        events = [{"type": "abs", "data": {"axis": axis, "value": round(value * 32767)}}
                  for axis, value in [("x", x), ("y", y)]]
        if down is not None:
            events.append({"type": "btn", "data": {"button": "left", "down": down}})
        self.qmp("input-send-event", events=events)

    def show_console(self):
        """Writes on the console, and returns its picture once the kernel has finished drawing."""
        self.sh(r"printf '\033[?25lconsole' > /dev/tty1")
        dumps = [self.screendump()]

        def has_settled():
            self.sh("sleep 0.5")
            dumps.append(self.screendump())
            return dumps[-1][:, 48:56].any() and np.array_equal(*dumps[-2:])  # the last letter
        wait_for(has_settled, "the console")
        return dumps[-1]

    def expect_screen(self, expected, device="gpu", tolerance=0, view=lambda picture: picture):
        def matches():
            shown = view(self.screendump(device))
            return shown.shape == expected.shape and np.abs(shown - expected).max() <= tolerance
        wait_for(matches, "the screendump to match")
