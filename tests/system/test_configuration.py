"""The configuration file, as people write it."""
import re

import pytest

from harness import frames, rgb, run


@pytest.fixture
def conf(tmp_path):
    def write(text):
        (tmp_path / "conf").write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / "conf"
    return write


def warnings_of_check(path):
    report = run("--config", path, "--check", "--output", "none").stdout.decode()
    return re.findall(r"^  warning: (.*)", report, re.M)


@pytest.mark.parametrize("line, is_on", [
    *((f"trace = {word}", True) for word in ["yes", "true", "ON", "1", "'True'", "; on its own"]),
    *((f"trace = {word}", False) for word in ["no", "False", "off", "0", "no ; for now"]),
    ("trace #facade", True), ("; trace = yes", False), ("  ;trace", False)])
def test_a_flag_has_the_usual_spellings(replay, conf, line, is_on):
    assert ("Ping -> Ack" in replay(frames("Ping"), "--config", conf(line)).log) == is_on


@pytest.mark.parametrize("text", [
    "model: mdp043n", "model:mdp043n", "model : mdp043n", "model = 'mdp043n'", "--model mdp043n",
    "model='mdp043n' # small", 'model: "mdp043n" ; small', "model = mdp043n ; it's small",
    "status_screen = no\nPixel_Format = rgb565\nmodel = mdp043n",
    "; \u201Cquoted\u201D\nmodel = mdp043n", b"; caf\xE9 \xFF\nmodel = mdp043n",
    "; 설정\r\nmodel = mdp043n ; 모델\r\n".encode("euc-kr"),
    "; 설정\r\nmodel: 'mdp043n'\r\n".encode("utf-16")])
def test_other_spellings_are_taken_as_meant(replay, conf, text):
    result = replay(b"", "--config", conf(text))
    assert result.picture.shape[:2] == (272, 480) and result.log == ""


@pytest.mark.parametrize("value", [
    "#FFFFFF,#0000FF", "#ffffff, #0000ff # blue", "FFFFFF,#0000FF", '"#FFFFFF,#0000FF"',
    "FFFFFF,0000FF #123456", "#FFFFFF,0000FF#blue, really"])
def test_colours_may_have_a_hash(replay, conf, value):
    picture = replay(b"", "--config", conf(f"model = mm21ce\nmono_colors = {value}")).picture
    assert rgb(picture, 0, 0) == "0000FF"


@pytest.mark.parametrize("value, folder", [
    ("a;b", "a;b"), ("a ; b", "a ; b"), ("'a'", "'a'"), ("Bob's # it's his", "Bob's"),
    ("a:b", "a:b"), ("'a #1' # mine", "a #1"), ("a ; mine", "a"), (r'"a \"b\""', 'a "b"')])
def test_a_folder_keeps_its_odd_name(tmp_path, conf, value, folder):
    (tmp_path / folder).mkdir()
    result = run("--config", conf(f"card = {value}"), "--check", cwd=tmp_path)
    assert f"  Card: {folder}\n" in result.stdout.decode()


def test_a_colon_may_start_a_value(conf):
    report = run("--config", conf("listen [::1]:0\nallow ::1\nallow: ::1"), "--check").stdout
    assert report.count(b"allowed: ::1/128") == 2 and b"also on line" not in report


def test_the_file_may_be_a_pipe():
    assert b"mdp043n, 480x272" in run("--config", "/dev/stdin", "--check",
                                      input=b"model = mdp043n").stdout


@pytest.mark.parametrize("line, cure", [
    ("baudrate = 9600", 'you may mean "baud = 9600"'),
    ("baud_rate: 9600", '"baud = 9600"'),
    ("modle = mm21ce", '"model = mm21ce"'),
    ("mdoe = 800x480", '"mode = 800x480"'),
    ("rotation = 90", '"rotate = 90"'),
    ("lang = ko", '"language = ko"'),
    ("web-view", '"web-view-only"'),
    ("backpak = plain", '"backpack = plain"'),
    ("port = /dev/ttyS0", "'port'; remove the line"),
    ("detec = yes", "'detec'; remove the line"),
    ("learn = yes", "for the command line only"),
    *((f"serial = {port}", '"serial = /dev/serial0" for the Pi\'s pins')
      for port in ["COM3", "com12:", r"\\.\COM10"]),
    ("trace = maybe", "trace: expected yes or no"),
    ("scale = big", "scale: expected auto, fit, integer, stretch or none"),
    ("model = \u201Cmdp043n\u201D", "use straight quotes"),
    ('model = "mdp043n', "closing quote"),
    ("mono-colors = #FFFFFF", "expected RRGGBB,RRGGBB"),
    ("density = 9\nmodel = mm21ce", "density: expected auto"),
    ("listen = 0.0.0.0:7000", '"allow = 192.168.1.50"'),
    ("web = 0.0.0.0:8080", '"web-token ="'),
    ("host-power = cts\nserial = /dev/null\nrtscts = on", '"host-power = dsr"'),
    ("rotate = 45\nscale = big", "rotate: expected")])
def test_a_mistake_has_its_line_and_its_cure(conf, line, cure):
    path = conf(f"# mine\n{line}\n")
    result = run("--config", path)
    assert result.returncode == 2
    assert f"{path}:2: " in result.stderr.decode() and cure in result.stderr.decode()


def test_the_command_line_gets_the_nearest_name_too():
    assert b"'--baudrate=9600'; you may mean --baud " in run("--baudrate=9600").stderr


@pytest.mark.parametrize("line, model", [
    ("boot-page = yes", "mdp043n"), ("quirks = keep-korean", "mdp043n"),
    ("quirks = two-layers", "msmf320240"), ("backpack = openlcd", "mm21ce"),
    ("size = 100x100", "mm21ce"), ("density = 2", "hd44780-16x2"), ("colors = 565", "mm21ce")])
def test_an_option_of_another_model_is_left_out_with_a_warning(replay, conf, line, model):
    expected = replay(b"", "--model", model).picture
    for text, arguments in [(f"\n{line}\nmodel = {model}", []), (f"\n{line}", ["--model", model])]:
        result = replay(b"", "--config", conf(text), *arguments)
        assert "conf:2: the line is ignored: " in result.log and (result.picture == expected).all()
    assert "conf:2: the line is ignored" in warnings_of_check(conf(f"model = {model}\n{line}"))[0]
    assert run("--replay", "/dev/null", "--model", model,
               "--" + line.replace(" = ", "=")).returncode == 2


def test_an_option_may_come_before_its_model(replay, conf):
    result = replay(b"", "--config", conf("backpack = openlcd\nmodel = hd44780-16x2"))
    assert result.log == ""


def test_check_warns_of_a_repeated_option_and_an_odd_baud_rate(conf):
    assert warnings_of_check(conf("model = mm21ce\nbaud = 115200")) == []
    repeated, odd = warnings_of_check(conf("model = mm21ce\nbaud = 11520\nMODEL: mdp043n"))
    assert "conf:3: model is also on line 1" in repeated and "11520 is no standard rate" in odd
