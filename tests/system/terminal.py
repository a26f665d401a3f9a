"""Interactive shells to paste examples into.

They have a /tmp, a /dev and a loopback of their own and can write nowhere else but the build, so an
example's fixed names and ports meet nothing else on the machine.
"""
import contextlib
import os
import select
import subprocess
import termios

from harness import BUILD, PATIENCE, SOURCE

PROMPT, FAILED = "<prompt>", "<failed>"
CTRL_C, CTRL_D = "\x03", "\x04"


class Terminal:
    def __init__(self, tmp):
        self.tmp = tmp  # what the shell sees as /tmp
        self.folder = tmp / "home"  # where it starts
        self.pasted = []
        self.unread = b""
        self.master, self.slave = os.openpty()
        modes = termios.tcgetattr(self.slave)
        modes[1] &= ~termios.OPOST
        modes[3] &= ~termios.ECHO
        termios.tcsetattr(self.slave, termios.TCSANOW, modes)

    def close(self):
        os.close(self.master)
        os.close(self.slave)

    def type(self, keys):
        os.write(self.master, keys.encode())

    def wait_for(self, text):
        """Returns the output up to and with the text. A command that fails meanwhile is fatal."""
        while True:
            before, found, after = self.unread.partition(text.encode())
            output = (before + found).decode(errors="replace")
            assert FAILED not in output, output
            if found:
                self.unread = after
                return output
            assert PROMPT not in output, f"it ended without {text!r}:\n{output}"
            assert select.select([self.master], [], [], PATIENCE)[0], f"no {text!r} in:\n{output}"
            self.unread += os.read(self.master, 65536)

    def start(self, block):
        """The braces make bash read all of it first, as it does with a paste."""
        self.pasted.append(block)
        self.type(f"{{ {block}\n}}\n")

    def finish(self, keys=""):
        self.type(keys)
        return self.wait_for(PROMPT).removesuffix(PROMPT)

    def paste(self, block):
        self.start(block)
        return self.finish()


@contextlib.contextmanager
def two_terminals(tmp):
    """They start in an empty folder. The source is there too, with only BUILD in its build/."""
    for folder in tmp / "home", tmp / "build", SOURCE / "build":
        folder.mkdir(exist_ok=True)
    (tmp / "bashrc").write_text(f"""PS1='{PROMPT}' PS2=
        trap 'echo "$BASH_COMMAND: status $? {FAILED}"' ERR
        set -o pipefail""")
    with contextlib.closing(Terminal(tmp)) as first, contextlib.closing(Terminal(tmp)) as second:
        # Tests that run as a background job inherit an ignored SIGINT, and Ctrl-C would be too.
        shells = "".join("env --default-signal setsid --fork --ctty "
                         "bash --rcfile /tmp/bashrc --noediting -i "
                         f"<&{each.slave} >&0 2>&0; " for each in (first, second))
        command = ["bwrap", "--unshare-all", "--die-with-parent", "--ro-bind", "/", "/",
                   "--dev", "/dev", "--proc", "/proc", "--bind", tmp, "/tmp",
                   "--ro-bind", SOURCE, SOURCE, "--bind", tmp / "build", SOURCE / "build",
                   "--bind", BUILD, BUILD, "--chdir", "/tmp/home", "bash", "-c", shells + "read"]
        environment = {"HOME": "/tmp/home", "LANG": "C.UTF-8", "TERM": "dumb",
                       "PATH": f"{BUILD}/daemon:{BUILD}/client:/usr/bin:/bin"}
        # Closing its input ends the sandbox, and with it whatever an example left running.
        with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE,
                              pass_fds=(first.slave, second.slave)):
            first.finish()
            second.finish()
            yield first, second
