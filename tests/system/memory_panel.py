"""A file in memory that the daemon takes for a framebuffer."""
import mmap
import tempfile
import time

import numpy as np

from harness import BUILD


class Panel:
    def __init__(self, width=800, height=480):
        self.shape = height, width, 4
        self.file = tempfile.NamedTemporaryFile(dir="/dev/shm")
        self.file.truncate(width * height * 4)
        self.pixels = memoryview(mmap.mmap(self.file.fileno(), 0)).cast("I")
        self.arguments = ["--output", f"fbdev:{self.file.name}", "--backlight", "software"]
        self.environment = {"LD_PRELOAD": str(BUILD / "tests/framebuffer.so"),
                            "ASAN_OPTIONS": "verify_asan_link_order=0",
                            "FRAMEBUFFER_WIDTH": str(width), "FRAMEBUFFER_HEIGHT": str(height)}

    def wait_for(self, index, pixel):
        deadline = time.perf_counter() + 10
        while self.pixels[index] != pixel:
            assert time.perf_counter() < deadline, "the frame did not come"

    def picture(self):
        return np.frombuffer(self.pixels, np.uint8).reshape(self.shape)[..., 2::-1].astype(int)
