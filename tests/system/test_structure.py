"""The lint of daemon/'s shape can fail."""
import shutil
import subprocess
import sys

import pytest

from harness import SOURCE


@pytest.mark.parametrize("file, line, complaint", [
    ("link/link.c", '#include "daemon/resume/keeper.h"', "include each other"),
    ("web/web.h", '#include "daemon/config/options.h"', "include each other"),
    ("display/misung/demo.c", '#include "daemon/system/log.h"', "may not use system/log.h"),
    ("pump.c", "/* Only for a Misung. */", "pump.c:1: 'Misung'"),
    ("display/task.c", '#include "protocol/mdisplay/table.h"', "'mdisplay'"),
    ("web/state.c", "int status = md_status_from_errno(0);", "'md_s'"),
    ("display/hd44780/demo.c", "/* Only for an HD44780. */", None)])
def test_lint_refuses_a_circle_and_a_familys_name_in_shared_code(tmp_path, file, line, complaint):
    daemon = shutil.copytree(SOURCE / "daemon", tmp_path / "daemon")
    (daemon / file).write_text(f"{line}\n{(daemon / file).read_text()}")
    result = subprocess.run([sys.executable, SOURCE / "tests/lint/structure.py", daemon],
                            capture_output=True, text=True)
    if complaint:
        assert result.returncode == 1 and complaint in result.stderr
    else:
        assert result.returncode == 0, result.stderr
