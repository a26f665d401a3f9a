"""The Arduino library as firmware: unpacked from its zip, built with Debian's core for an Uno, and
run under simavr against the daemon."""
import os
import re
import shutil
import signal
import subprocess
import zipfile

import numpy as np
import pytest
from PIL import Image

from harness import BUILD, PATIENCE, SERIF, SOURCE, frames, rgb, wait_for
from test_client import MODES, PROGRAMS, STRICT_C, compile_against, on, set_mode
from vm.debian import sh
from workbench import Page

pytestmark = pytest.mark.slow

RAM = 2048
LIBRARY_RAM = 189 + 20  # what it once took, and the most that sketches were promised it would add


@pytest.fixture(scope="module")
def libraries(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("libraries")
    with zipfile.ZipFile(next(installed.rglob("mdisplayd/firmware/MDisplay.zip"))) as archive:
        archive.extractall(folder)
    assert [entry.name for entry in folder.iterdir()] == ["MDisplay"]  # as the IDE demands
    return folder


@pytest.fixture(scope="module")
def simulator(tmp_path_factory):
    path = tmp_path_factory.mktemp("simulator") / "uno"
    sh("cc", "-O2", "-Wall", "-Wextra", "-Werror", PROGRAMS / "uno.c", "-lsimavr", "-o", path)
    return path


@pytest.fixture(scope="module")
def build(libraries, tmp_path_factory):
    """As the IDE does it, with the IDE's own builder."""
    def build_sketch(sketch):
        folder = tmp_path_factory.mktemp("build")
        result = subprocess.run(
            ["arduino-builder", "-compile", "-hardware", "/usr/share/arduino/hardware", "-hardware",
             "/usr/share/arduino-builder", "-tools", "/usr/bin", "-libraries", libraries, "-fqbn",
             "arduino:avr:uno", "-warnings", "all", "-build-path", folder,
             # Debian 12's core uses this in C++, where its compiler's float.h leaves it out.
             "-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__", sketch],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert result.returncode == 0, result.stdout
        assert not re.search(r"(MDisplay|\.ino).*warning|WARNING", result.stdout), result.stdout
        return next(folder.glob("*.elf"))
    return build_sketch


def example(libraries, name):
    return libraries / f"MDisplay/examples/{name}/{name}.ino"


def write_sketch(folder, source):
    folder.mkdir()
    (folder / f"{folder.name}.ino").write_text(source)
    return folder / f"{folder.name}.ino"


def static_ram(firmware):
    _, data, bss = map(int, sh("avr-size", firmware).splitlines()[1].split()[:3])
    return data + bss


class Uno:
    def __init__(self, simulator, firmware, daemon, degrees):
        self.firmware, self.output = firmware, daemon.link.with_name("uno.log")
        with open(self.output, "w") as output:
            self.process = subprocess.Popen(
                [simulator, firmware, daemon.link, str(505 + 10 * degrees)], stdout=output)

    def led(self):
        assert self.process.poll() is None
        return ["off", *re.findall(r"LED (\w+)", self.output.read_text())][-1]

    def picture_after_two_seconds(self, daemon):
        self.process.send_signal(signal.SIGUSR1)
        assert os.WIFSTOPPED(os.waitpid(self.process.pid, os.WUNTRACED)[1])
        picture = daemon.snapshot()
        self.process.send_signal(signal.SIGCONT)
        return picture

    def stop(self):
        """Returns the most RAM that was ever in use."""
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0
        stack = int(re.search(r"stack (\d+)", self.output.read_text())[1])
        return static_ram(self.firmware) + stack


@pytest.fixture
def power_on(simulator, cleanup):
    def start_uno(firmware, daemon, degrees=20):
        uno = Uno(simulator, firmware, daemon, degrees)
        cleanup.callback(uno.process.kill)
        return uno
    return start_uno


def test_the_thermostats_keys_are_pressed_in_chromium(libraries, build, power_on, start, replay,
                                                      browser):
    daemon = start("--web", "0")
    uno = power_on(build(example(libraries, "thermostat")), daemon, degrees=22)
    page = Page(browser, daemon)
    page.find("#zoom").send_keys("100%")

    def shows(set_point, color):
        """Left-aligned here, from Liberation Sans's advances, in 2048ths of an em."""
        width = (1139 * 2 + 569 + 819 + 1479) * 120 / 2048
        expected = replay(frames(f"Color {color}", "FontSize 120",
                                 f'FillText {400 - width / 2} 282 "{set_point} °C"')).picture
        wait_for(lambda: np.abs(daemon.snapshot() - expected)[160:320, 210:590].max() < 80,
                 f"{set_point} on the screen")

    shows(21, "FFFFFF")
    wait_for(lambda: page.find("#click-mode").is_displayed(), "touch to be on")
    page.point(680, 300, "pointer_down")
    page.wait_for_pixel(620, 300, (0x52, 0x82, 0xC6))
    page.point(690, 290, "pointer_up")
    shows(22, "FFFFFF")
    assert uno.led() == "off"
    page.point(680, 300, "click")
    shows(23, "FF9030")
    wait_for(lambda: uno.led() == "on", "the heater")

    page.point(680, 300, "pointer_down")  # and taken back, by sliding onto the other key
    page.wait_for_pixel(620, 300, (0x52, 0x82, 0xC6))
    page.point(100, 300, "pointer_up")
    page.wait_for_pixel(620, 300, (0x29, 0x41, 0x63))
    page.point(400, 440, "click")
    for _ in range(4):
        page.point(100, 300, "click")
    shows(19, "FFFFFF")
    wait_for(lambda: uno.led() == "off", "the heater")
    assert uno.stop() < RAM / 2
    assert "Nak" not in daemon.log and "said once" not in daemon.log and page.errors() == []


def test_the_thermometer_suits_the_real_module(libraries, build, power_on, start):
    daemon = start("--strict")
    power_on(build(example(libraries, "thermometer")), daemon, degrees=25)
    wait_for(lambda: rgb(daemon.snapshot(), 235, 180) == "00FF00", "the bar")
    assert rgb(daemon.snapshot(), 245, 180) == "294163"
    assert daemon.log.count("Nak") == daemon.log.count("SetMark is an extension") == 1
    assert "said once" not in daemon.log


@pytest.mark.parametrize("name, x, y, color", [("thermometer", 235, 180, "00FF00"),
                                               ("thermostat", 620, 300, "294163")])
def test_a_sketch_is_right_two_seconds_after_a_cold_start(libraries, build, power_on, start,
                                                          tmp_path, name, x, y, color):
    script = tmp_path / "startup.txt"
    daemon = start("--startup", script, "--learn")
    uno = power_on(build(example(libraries, name)), daemon, degrees=25)
    wait_for(lambda: rgb(daemon.snapshot(), x, y) == color, "the first picture")
    expected = uno.picture_after_two_seconds(daemon)
    daemon.stop()
    assert "CreateLayer" in script.read_text() and "Mark" not in script.read_text()
    for options in [[], ["--startup", script]]:
        daemon = start("--trace", *options)
        assert np.array_equal(uno.picture_after_two_seconds(daemon), expected)
        since_reset = daemon.log.split("host: Reset")[-1]
        assert since_reset.count("host: TouchArea") == (2 if name == "thermostat" else 0)
        daemon.stop()


def test_every_call_draws_on_an_uno_what_it_draws_on_a_pc(installed, build, power_on, start, card,
                                                          tmp_path):
    shutil.copy(SERIF, card / "a font.ttf")
    Image.new("RGB", (60, 60), "blue").save(card / "a.png")
    (card / "a.txt").write_text("FillCircle 750 440 20")
    daemon = start()
    sh(compile_against(installed, PROGRAMS / "every_call.c", tmp_path / "pc"), env=on(daemon))
    expected = daemon.snapshot()
    daemon.stop()
    for number, (protocol, checksum) in enumerate([MODES[1], MODES[2]]):
        sketch = write_sketch(tmp_path / f"sketch{number}", f"""
            #include <mdisplay_stream.h>
            extern "C" int every_call(int, const char **);
            MD_Status MD_OpenCom(int, uint32_t baud, MD_ComFormat)
            {{
                Serial.begin(baud);
                MD_OpenStream(Serial);
                return MD_Status_Success;
            }}
            void MD_CloseCom() {{}}
            void setup()
            {{
                const char *arguments[] = {{"", "{protocol}", "{checksum}"}};
                pinMode(LED_BUILTIN, OUTPUT);
                digitalWrite(LED_BUILTIN, every_call(3, arguments) == 0 &&
                             !strcmp(MD_StatusText(MD_Status_Timeout), "no reply in time"));
            }}
            void loop() {{}}""")
        sketch.with_name("calls.c").write_text(
            "#include <stdio.h>\n#define main every_call\n"
            + (PROGRAMS / "every_call.c").read_text())
        set_mode(card, protocol, checksum)
        daemon = start()
        uno = power_on(build(sketch), daemon)
        wait_for(lambda: uno.led() == "on", "every call to succeed")
        assert np.array_equal(daemon.snapshot(), expected)
        assert uno.stop() < RAM
        daemon.stop()


def test_a_build_can_give_the_library_an_address(tmp_path):
    setup = ["meson", "setup", tmp_path, SOURCE, "-Dtests=false"]
    refusal = subprocess.run([*setup, "-Darduino_url=example.org"], capture_output=True, text=True)
    assert refusal.returncode != 0 and "must start with https://" in refusal.stdout
    sh(*setup, "-Darduino_url=https://example.org/a")
    sh("ninja", "-C", tmp_path, "client/arduino/MDisplay.zip")
    with zipfile.ZipFile(tmp_path / "client/arduino/MDisplay.zip") as archive:
        assert b"\nurl=https://example.org/a\n" in archive.read("MDisplay/library.properties")


def test_the_library_takes_little_ram(build, tmp_path):
    header = (SOURCE / "client/mdisplay.h").read_text()
    functions = set(re.findall(r"^\w.*\b(MD_\w+)\(.*[,;]$", header, re.M)) - {
        "MD_OpenDevice", "MD_OpenCom", "MD_CloseCom"}
    assert len(functions) > 70

    def ram(name, body):
        return static_ram(build(write_sketch(tmp_path / name, f"""
            #include <mdisplay_stream.h>
            void *volatile kept;
            Stream *volatile port = &Serial;
            void setup() {{ Serial.begin(115200); port->print(1); kept = 0; {body} }}
            void loop() {{}}""")))
    with_all = ram("all", "".join(f"kept = (void *){name};" for name in functions))
    assert 100 < with_all - ram("none", "") < LIBRARY_RAM


def test_the_firmware_file_is_plain_c99_for_an_avr_too(tmp_path):
    sh("avr-gcc", "-mmcu=atmega32u4", "-Os", *STRICT_C, "-I", SOURCE / "client", "-c",
       BUILD / "client/mdisplay.c", cwd=tmp_path)
    assert static_ram(tmp_path / "mdisplay.o") < LIBRARY_RAM
