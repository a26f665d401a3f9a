"""--check: the set-up, the card's files, and the service's sandbox."""
import io
import os
import re
import shutil
import socket
import stat
import subprocess
import tempfile
import unicodedata
from pathlib import Path

import pytest
from PIL import Image

from harness import BUILD, MDISPLAYD, PATIENCE, SERIF, SOURCE, skip_outside_ci

NOBODY = 65534
MSMF = ["--model", "msmf320240"]
PTY = "pty = /run/mdisplayd/tty\n"
FONT = SERIF.read_bytes()


def picture(kind, size=(40, 40)):
    data = io.BytesIO()
    Image.new("1" if kind == "PNG" else "RGB", size).save(data, kind)
    return data.getvalue()


PNG, BMP, JPEG = picture("PNG"), picture("BMP"), picture("JPEG")


@pytest.fixture(scope="module")
def public():
    """Unlike pytest's own folders and perhaps the build, every user can enter this one."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o755)
        shutil.copy(MDISPLAYD, name)
        yield Path(name).resolve()


@pytest.fixture
def here(public):
    folder = Path(tempfile.mkdtemp(dir=public))
    folder.chmod(0o777)
    (folder / "card").mkdir()
    return folder


class Check:
    """One run in a folder of `public`, never as root, who can read everything."""

    def __init__(self, here, *arguments, launcher=()):
        as_nobody = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        command = [*launcher, *as_nobody * (os.geteuid() == 0), here.parent / "mdisplayd",
                   "--check", "--output", "none", "--touch", "none", *arguments]
        result = subprocess.run(command, cwd=here, capture_output=True, timeout=PATIENCE,
                                env={**os.environ, "PATH": f"{here}:{os.environ['PATH']}"})
        self.status, self.report = result.returncode, result.stdout.decode()
        self.findings = re.findall(r"^  ((?:PROBLEM|warning): .*)", self.report, re.M)
        assert "\nProblems: " in self.report, result.stderr

    def expect(self, *patterns):
        """These findings and no others."""
        assert len(self.findings) == len(patterns), self.report
        for finding, pattern in zip(self.findings, patterns):
            assert re.match(pattern, finding), self.report
        assert self.status == any(pattern.startswith("PROBLEM") for pattern in patterns)


def check_card(here, files, *arguments):
    """A Path stands for a symbolic link to it."""
    for name, content in files.items():
        path = here / "card" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            path.symlink_to(content)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return Check(here, "--card", "card", *arguments)


def test_it_passes_a_set_up_that_can_work(here):
    master, slave = os.openpty()
    os.fchmod(slave, 0o666)
    check = check_card(here, {"init.txt": "Protocol Binary\nSerial 9601 none 1"},
                       "--serial", os.ttyname(slave))
    os.close(master)
    os.close(slave)
    check.expect("warning: init.txt:2: Serial: '9601'")
    assert "Protocol: binary" in check.report and "LiberationSans" in check.report


@pytest.mark.parametrize("arguments, cure", [
    ("--serial absent/port", "plug the adapter in"),
    ("--serial /dev/null", "not a serial port"),
    ("--card absent", "create it"),
    ("--card ../mdisplayd", "names the folder that holds"),
    ("--pty absent/tty", "create it, or choose another place"),
    ("--pty tty --pty-group absent", "there is no group 'absent'"),
    ("--pty tty --pty-group root", "only a member"),
    ("--output drm:absent", "cannot open absent"),
    ("--output fbdev:/dev/null", "not a framebuffer"),
    ("--snapshot /a.png", "snapshot: cannot write to /: Permission denied; make it writable"),
    ("--snapshot card", "card is a folder"),
    ("--resume absent/too", "resume: cannot write to .*absent: No such"),
])
def test_it_fails_one_that_cannot(here, arguments, cure):
    Check(here, *arguments.split()).expect(f"PROBLEM: .*{cure}")


def test_what_the_daemon_makes_or_writes_in_place_is_no_fault(here):
    Check(here, *MSMF, "--state", "new", "--resume", "new", "--snapshot", "/dev/null").expect()


def test_a_start_up_script_that_is_there_but_unreadable_is_a_problem(here):
    Check(here, "--startup", "s.txt").expect("warning: .*write it with --learn")
    (here / "s.txt").touch(0)
    Check(here, "--startup", "s.txt").expect("PROBLEM: .*Permission denied; .*chmod")


def test_a_healthy_card_gets_one_line(here):
    check = check_card(here, {
        "INIT.TXT": "BootImage a.png", "A.PNG": PNG, "a.jpg": JPEG, "pics/b.png": PNG,
        "linked": Path("pics"), "c.png": Path("pics/b.png"), "f.ttf": FONT, "old/init.txt": "",
        "menu.txt": "Layer 3\nDelay 400000\nImage 0 0 linked/B.png\nFillText 1 1 가".encode("cp949"),
        "notes.txt": "Image files for the pump\nClear the card first", "empty.txt": "",
        "log.txt": "Reset\nby the night shift\nat 4", "README.txt": "Try:\nPing", "x.bin": "?",
        "._A.PNG": "?", "__MACOSX/a.png": "?", "System Volume Information/a.png": "?"})
    check.expect()
    assert "files\n  Files: 13. Usable pictures: 4, fonts: 1, scripts: 1.\nSerial" in check.report


def test_a_card_with_only_folders_at_its_top_can_be_healthy(here):
    check_card(here, {"pics/a.png": PNG, "fonts/a.ttf": FONT}).expect()


def test_the_example_card_is_healthy(here):
    shutil.copytree(SOURCE / "examples/dashboard/card", here / "card", dirs_exist_ok=True)
    Check(here, "--card", "card").expect()


@pytest.mark.parametrize("files, finding", [
    ({"a.png": PNG[:50]}, "PROBLEM: a.png: .*ends early; copy it again"),
    ({"b.txt": "", "p/a.png": BMP}, "PROBLEM: p/a.png: .* but a BMP; save it as a PNG[^;]*$"),
    ({"a.png": picture("PNG", (4097, 4096))}, "PROBLEM: a.png: .*16 Mpixel.*make it smaller"),
    ({"a.bmp": BMP}, "warning: a.bmp: Image draws no BMP"),
    ({"a.ttf": FONT[:len(FONT) // 2]}, "PROBLEM: a.ttf: .*cut short; copy it again"),
    ({"a.woff": "wOFF"}, "PROBLEM: a.woff: not a TrueType"),
    ({"s.txt": "# a\nFillCircle 1 2"}, "PROBLEM: s.txt:2: FillCircle: wrong number"),
    ({"s.txt": "Ping\nPnig"}, "PROBLEM: s.txt:2: unknown command"),
    ({"s.txt": "Ping\nFillText 1 1 “a”"}, "PROBLEM: s.txt:2: curly quotes"),
    ({"s.txt": "Image 0 0 a.png"}, "PROBLEM: s.txt:1: a.png: no such file"),
    ({"s.txt": "LoadFont a.ttf"}, "PROBLEM: s.txt:1: a.ttf: no such file"),
    ({"s.txt": "FontSize 0"}, "PROBLEM: s.txt:1: the size must be above 0"),
    ({"s.txt": "RunScript s.txt"}, "PROBLEM: s.txt:1: a script cannot run another"),
    ({"s.txt": "Ping\n" * 3400000}, "PROBLEM: s.txt: .*16 MiB; split it"),
    ({"SD/init.txt": "", "SD/a.png": PNG, ".Trashes": ""}, "PROBLEM: SD/init.txt .*in SD up to /"),
    ({"old/init.txt": "", "a.png": PNG}, "warning: old/init.txt is too deep"),
    ({"SD/a.png": PNG}, "warning: all is in the folder SD; move it up"),
    ({"Init.txt.txt": ""}, "PROBLEM: Init.txt.txt is not read; .*named init.txt"),
    ({"init.rtf": "", "init.txt": ""}, "warning: init.rtf is not read"),
    ({"init.txt": Path("gone")}, "PROBLEM: init.txt: no such file.*link's place"),
    ({"a.png.png": PNG}, "warning: a.png.png has its extension twice"),
    ({"a.ttf": SERIF}, "PROBLEM: a.ttf: .*leads outside the card; put a copy"),
    ({"fonts": SERIF.parent}, "PROBLEM: fonts: .*leads outside the card; put a copy"),
    ({"a.png": PNG, "B.png": PNG, "A.png": PNG}, "warning: A.png and a.png are one name"),
    ({"é.png": PNG, unicodedata.normalize("NFD", "é.png"): PNG}, "warning: .* are one name"),
    ({"p\\a.png": PNG}, r"PROBLEM: p\\a.png: a backslash .*rename"),
    ({"\x1b[2J%s\n.gif": ""}, r"warning: \\x1B\[2J%s\\x0A.gif: Image draws no GIF"),
])
def test_a_fault_of_the_card_is_named_with_its_cure(here, files, finding):
    check_card(here, files).expect(finding)


@pytest.mark.parametrize("name, mode, finding", [
    ("p/a.png", 0, "p/a.png: no permission to read it; run chmod -R a.rX /.*/card$"),
    ("p", 0, "p: no permission"),
    ("p", 0o444, "p: no permission"),
    ("init.txt", 0, "init.txt: .*Permission denied; .*chmod"),
    (".", 0, "cannot read the card folder card: Permission denied; run chmod"),
    (".", 0o444, "cannot read the card folder card: Permission denied; run chmod"),
])
def test_what_cannot_be_read_is_a_problem(here, name, mode, finding):
    check_card(here, {"init.txt": "", "p/a.png": PNG}).expect()
    (here / "card" / name).chmod(mode)
    Check(here, "--card", "card").expect(f"PROBLEM: {finding}")


def test_strict_names_what_the_module_would_refuse(here):
    check_card(here, {"background.png": PNG, "abcdefgh@2x.png": PNG,
                      "big.ttf": FONT + bytes(4 << 20), "wide.txt": "Ping".encode("utf-16"),
                      "m.txt": "LoadFont big.ttf 1\nImage 0 0 background.png"}).expect()
    Check(here, "--card", "card", "--strict").expect(
        "warning: background.png: .*8.3", "PROBLEM: m.txt:1: big.ttf: .*4 MB",
        "PROBLEM: m.txt:2: background.png: .*8.3", "PROBLEM: wide.txt:1: .*UTF-16")


@pytest.mark.parametrize("model, files, findings", [
    ("msmf320240", {"i00000_a.bmp": BMP, "I00000_a.mst": "", "I00052.png": PNG, "art.bmp": "",
                    "old/I00001.bmp": "", "init.txt.txt": ""}, []),
    ("msmf320240", {"I00001.mst": "", "I00002_b.MST": ""}, ["PROBLEM: I0000.*put the BMP"] * 2),
    ("msmf320240", {"main.mst": "", "a.txt": ""}, ["warning: main.mst is never shown.*I00000.bmp"]),
    ("msmf320240", {"I00001.bmp": BMP[:99]}, ["PROBLEM: I00001.bmp: .*ends early; copy it"]),
    ("msmf320240", {"I00001.jpg": JPEG}, ["PROBLEM: I00001.jpg: .*a JPEG"]),
    ("msmf320240", {"I00001.bmp": BMP, "I00053.bmp": BMP}, ["warning: I00053.bmp is never"]),
    ("msmf320240", {"I00001.bmp": BMP, "I00001_b.png": PNG}, ["warning: I00001_b.png is never"]),
    ("msmf320240", {"SD/I00001.bmp": BMP, "SD/I00002.bmp": BMP}, ["PROBLEM: SD/I00001.bmp is too"]),
    ("msmf320240", {"logo.bmp": BMP}, ["warning: logo.bmp is never shown"]),
    ("mm21ce", {"logo.bmp": "?", "I00001.bmp": BMP},
     ["warning: I00001.bmp .*named logo.bmp", "PROBLEM: logo.bmp: it is neither"]),
    ("hd44780-16x2", {"a.png": Path("gone")}, []),
])
def test_the_card_is_checked_for_the_model_in_use(here, model, files, findings):
    check_card(here, files, "--model", model).expect(*findings)


def test_a_huge_or_hopeless_card_has_stated_limits(here):
    check = check_card(here, {"0.txt": "MoveTo 1\n" * 9, **{f"{n}.png": "" for n in range(2001)}})
    check.expect("PROBLEM: 0.png", *["PROBLEM: 0.txt"] * 5, *["PROBLEM: .*png"] * 34,
                 "warning: only the first 2000 files")
    assert "and 1964 more" in check.report and "Problems: 2004." in check.report


def unit_for(here, drop_in=""):
    unit = (BUILD / "systemd/mdisplayd.service").read_text()
    return re.sub(r"--config \S+", f"--config {here}/conf", unit) + drop_in


def check_service(here, config, drop_in="", *arguments):
    """systemctl is stood in for by the real unit's text. test_vm_service.py asks the real one."""
    (here / "conf").write_text(config)
    (here / "unit").write_text(unit_for(here, drop_in))
    (here / "systemctl").write_text(f"#!/bin/sh\ncat {here}/unit")
    (here / "systemctl").chmod(0o755)
    return Check(here, "--config", "conf", *arguments)


@pytest.mark.parametrize("option, config", [
    ("snapshot", PTY + "snapshot = {}/a.png"),
    ("record", PTY + "record = {}/a.bin"),
    ("state", PTY + "model = msmf320240\nstate = {}/new"),
    ("state", PTY + "model = hd44780-16x2\nbackpack = openlcd\nstate = {}/new"),
    ("pty", "pty = {}/tty"),
    ("web-upload", "web = 8080\nweb-upload = yes\ncard = {}/card"),
])
def test_the_service_writes_only_where_its_unit_lets_it(here, option, config):
    config = config.format(here)
    check_service(here, config).expect(f"PROBLEM: {option}: .*sandbox.*ReadWritePaths={here}")
    check_service(here, config, f"\nReadWritePaths=/srv -{here}").expect()


@pytest.mark.parametrize("config, drop_in, finding", [
    ("snapshot = /var/run/mdisplayd/a.png\nrecord = /var/lib/mdisplayd/state/a", "", None),
    ("model = msmf320240\nstate = /var/lib/mdisplayd/state", "", None),
    ("state = {}\nstartup = /dev/null\nresume = /run/mdisplayd/resume", "", None),
    ("snapshot = /dev/shm/a.png\nweb = 0", "", None),
    ("card = {}/card\nweb-upload = yes", "", None),
    ("snapshot = {}/a.png", "ProtectSystem=full", None),
    ("snapshot = /home/a.png", "ProtectSystem=full", "snapshot: /home is read-only"),
    ("snapshot = {}/a.png", "ReadWritePaths={}\nReadWritePaths=", "snapshot: .*read-only"),
    ("snapshot = /usr/libexec/a.png", "ReadWritePaths=/usr/lib", "snapshot: .*read-only"),
    ("snapshot = a.png", "", "snapshot: / is read-only"),
    ("snapshot = /run/mdisplayd/absent/a.png", "", "snapshot: .*absent: No such .*create it"),
    ("resume = {}", "", "resume: the service uses /run/mdisplayd/resume"),
])
def test_paths_are_taken_as_the_service_takes_them(here, config, drop_in, finding):
    check = check_service(here, PTY + config.replace("{}", str(here)), "\n" + drop_in.format(here))
    check.expect(*[f"PROBLEM: {finding}"] if finding else [])


def test_another_configuration_is_not_held_to_the_sandbox(here):
    check_service(here, "").expect("PROBLEM: the service has nothing to listen to")
    (here / "mine").write_text("snapshot = a.png")
    Check(here, "--config", "mine").expect()


def test_the_service_may_not_listen_on_a_privileged_port(here):
    if int(Path("/proc/sys/net/ipv4/ip_unprivileged_port_start").read_text()) <= 80:
        skip_outside_ci("every user may listen on port 80 here")
    ambient = "\nAmbientCapabilities=CAP_NET_BIND_SERVICE"
    for drop_in in ["", ambient]:
        check_service(here, "web = 80", drop_in).expect("PROBLEM: web: .*port 80; choose")
    check_service(here, "web = 80",
                  ambient + "\nCapabilityBoundingSet=cap_net_bind_service").expect()
    check_service(here, "listen = 80").expect("PROBLEM: listen: .*port 80; choose")


def test_the_tcp_port_is_tried(here):
    with socket.create_server(("127.0.0.1", 0)) as rival:
        port = str(rival.getsockname()[1])
        Check(here, "--listen", port).expect("PROBLEM: cannot listen on .*in use")
    check_service(here, f"listen = {port}").expect()
    Check(here, "--listen", port, "--web", port).expect("PROBLEM: listen and web both")
    Check(here, "--listen", port, "--allow", "0.0.0.0/0").expect("warning: .*anyone can draw")


@pytest.mark.parametrize("option", ["--serial={}", "--output=drm:{}", "--touch={}"])
def test_a_device_must_be_one_that_the_unit_allows(here, option):
    try:  # an unused number of the driver "mem", which nobody may open
        os.mknod(here / "node", stat.S_IFCHR, os.makedev(1, 200))
    except PermissionError:
        skip_outside_ci("making a device node needs root")
    argument = option.format(here / "node")
    for allowed in ["char-2", "char-1", "char-me?", here / "node"]:
        check = check_service(here, PTY, f"\nDeviceAllow={allowed} rw", argument)
        assert ("DeviceAllow=char-1 rw" in check.report) == (allowed == "char-2")
    unrestricted = "\nDevicePolicy=auto\nDeviceAllow="
    assert "DeviceAllow" not in check_service(here, PTY, unrestricted, argument).report


def test_the_sandbox_lets_the_service_open_any_pty(here):
    master, slave = os.openpty()
    os.fchmod(slave, 0o666)
    check_service(here, f"serial = {os.ttyname(slave)}").expect()
    os.close(master)
    os.close(slave)


def test_without_systemd_the_installed_files_say_what_the_sandbox_is(here):
    if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode != 0:
        skip_outside_ci("a mount namespace needs root")
    check_service(here, PTY + f"snapshot = {here}/a.png\nrecord = /usr/a.bin")
    (here / "systemctl").write_text("#!/bin/sh\nexit 1")
    (here / "units/mdisplayd.service.d").mkdir(parents=True)
    (here / "units/mdisplayd.service").write_text(unit_for(here))
    (here / "units/mdisplayd.service.d/a.conf").write_text(f"[Service]\nReadWritePaths={here}")
    with_units = ["unshare", "--mount", "sh", "-c",
                  'mount --bind units /etc/systemd/system && exec "$@"', "sh"]
    Check(here, "--config", "conf", launcher=with_units).expect("PROBLEM: record: /usr is read")
