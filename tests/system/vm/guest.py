"""One QEMU machine with a shell on its first UART, and the host's cable on its second."""
import re
import time

import numpy as np

from harness import load, wait_for
from vm.emulator import Emulator


# QEMU, the console, and how the second UART is attached.
MACHINES = {
    "amd64": (["qemu-system-x86_64"], "ttyS0", ["-serial", "chardev:uart"]),
    "arm64": (["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a53", "-accel", "tcg"],
              "ttyAMA0",
              ["-device", "pci-serial,chardev=uart"]),
}


class Guest(Emulator):
    def __init__(self, kernel, devices, boot, arguments="", while_booting=lambda guest: None,
                 env={}):
        super().__init__()
        self.share = self.folder / "share"
        (self.share / "card").mkdir(parents=True)
        self.transcript = ""
        self.starts = 0
        emulator, console, uart = MACHINES[kernel.architecture]
        command = [
            *emulator, "-m", "768", "-kernel", kernel.image, *boot,
            "-append", f"console={console} quiet loglevel=1 panic=-1 {arguments}",
            "-virtfs", f"local,path={self.share},mount_tag=share,security_model=none",
            "-serial", "chardev:shell", *uart]
        for device in devices:
            command += ["-device", device]
        try:
            self.shell = self.power_on(command, "shell", env)
            while_booting(self)
            self.expect("guest is up")
        except BaseException:
            self.close()
            raise

    def close(self):
        print(self.transcript[-800:])
        super().close()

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
