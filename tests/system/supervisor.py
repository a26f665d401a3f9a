"""Stands in for systemd around a daemon with --resume: it keeps a descriptor store."""
import fcntl
import os
import signal
import socket
import subprocess
import threading

from harness import BUILD, PATIENCE, Daemon, wait_for, with_faults


def with_deaths(**variables):
    """See deaths.c."""
    return with_faults(LD_PRELOAD=str(BUILD / "tests/deaths.so"),
                       **{name: str(value) for name, value in variables.items()})


class Supervisor:
    def __init__(self, folder, *arguments, serial=None):
        self.folder, self.serial = folder, serial
        self.arguments = ["--resume", folder / "resume", *arguments]
        self.state = folder / "resume/state"
        self.launcher = []
        self.store, self.daemon, self.is_ready = {}, None, False
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(str(folder / "notify"))
        self.listener = threading.Thread(target=self.listen)
        self.listener.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            if self.daemon and self.daemon.process.poll() is None:
                self.daemon.stop()
        finally:
            self.socket.shutdown(socket.SHUT_RD)
            self.listener.join()
            self.socket.close()
            for fd in self.store.values():
                os.close(fd)

    def listen(self):
        while (received := socket.recv_fds(self.socket, 256, 1))[0]:
            message = dict(line.split("=") for line in received[0].decode().splitlines())
            if "FDSTORE" in message:
                assert message["FDNAME"] not in self.store and message["FDPOLL"] == "0"
                self.store[message["FDNAME"]] = fcntl.fcntl(received[1][0], fcntl.F_DUPFD_CLOEXEC,
                                                            100)
            if "FDSTOREREMOVE" in message:  # later, as systemd may leave that to a helper
                threading.Timer(0.05, os.close, [self.store.pop(message["FDNAME"])]).start()
            self.is_ready |= "READY" in message
            for fd in received[1]:
                os.close(fd)

    def catch_up(self):
        """Returns once all that a daemon has said is dealt with."""
        reader, writer = os.pipe()
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
            sender.connect(str(self.folder / "notify"))
            socket.send_fds(sender, [b"BARRIER=1"], [writer])
        os.close(writer)
        os.read(reader, 1)
        os.close(reader)

    def start(self, *arguments, env=None):
        """Returns when the daemon is ready, or dead."""
        self.catch_up()
        self.is_ready = False
        moves = " ".join(f"{3 + i}<&{fd} {fd}<&-" for i, fd in enumerate(self.store.values()))
        self.daemon = Daemon(
            self.folder, *self.arguments, *arguments, serial=self.serial, wait=False,
            launcher=[*self.launcher, "bash", "-c",
                      f'ulimit -c 0; LISTEN_PID=$$ exec "$@" {moves}', "-"],
            pass_fds=list(self.store.values()),
            env={"NOTIFY_SOCKET": str(self.folder / "notify"), "LISTEN_FDS": str(len(self.store)),
                 "LISTEN_FDNAMES": ":".join(self.store), **(env or {})})
        wait_for(lambda: self.is_ready or self.daemon.process.poll() is not None, "the daemon")
        return self.daemon

    def wait_for_death(self):
        try:
            return self.daemon.process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            raise AssertionError(f"the daemon lives on:\n{self.daemon.log}") from None

    def end(self, number=signal.SIGKILL):
        self.daemon.process.send_signal(number)
        status = self.wait_for_death()
        assert status == (0 if number in (signal.SIGHUP, signal.SIGTERM) else -number) or (
            number == signal.SIGSEGV and status == 1), self.daemon.log  # ASan exits with 1

    def restart(self, number=signal.SIGKILL, *arguments, **options):
        self.end(number)
        return self.start(*arguments, **options)
