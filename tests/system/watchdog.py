"""Stands in for systemd's end of the watchdog."""
import os
import socket
import struct
import threading

SO_TIMESTAMP = 29


class Watchdog:
    """Pass `environment` to a daemon. `signs` are the times at which it said that it is alive."""

    def __init__(self, folder, seconds):
        path = folder / "notify"
        self.environment = {"NOTIFY_SOCKET": str(path), "WATCHDOG_USEC": str(int(seconds * 1e6))}
        self.signs = []
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMP, 1)
        self.socket.bind(str(path))
        self.listener = threading.Thread(target=self.listen)
        self.listener.start()

    def listen(self):
        while (message := self.socket.recvmsg(64, 64))[0]:
            if message[0] == b"WATCHDOG=1":
                seconds, microseconds = struct.unpack("ll", message[1][0][2])
                self.signs.append(seconds + microseconds / 1e6)
            for _, kind, data in message[1]:
                if kind == socket.SCM_RIGHTS:  # for the descriptor store, which this is not
                    os.close(*struct.unpack("i", data))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.shutdown(socket.SHUT_RD)
        self.listener.join()
        self.socket.close()
