"""The unit tests on the Pi's processors, against libraries unpacked into a folder of their own."""
import os
import re

import pytest

from harness import SOURCE
from vm.debian import bootstrap, cached, sh

pytestmark = pytest.mark.slow

CROSS_FILE = """
[binaries]
c = '{triplet}-gcc'
ar = '{triplet}-ar'
strip = '{triplet}-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-{cpu}', '-L', '{root}']

[properties]
sys_root = '{root}'
pkg_config_libdir = ['{root}/usr/lib/{triplet}/pkgconfig', '{root}/usr/share/pkgconfig']

[built-in options]
c_args = ['--sysroot={root}']
c_link_args = ['--sysroot={root}',
               '-Wl,-rpath-link={root}/usr/lib/{triplet}:{root}/lib/{triplet}']

[host_machine]
system = 'linux'
cpu_family = '{cpu}'
cpu = '{cpu}'
endian = 'little'
"""


def make_sysroot(architecture):
    libraries = re.findall(r"^ +(lib\S+-dev)\b", (SOURCE / "debian/control").read_text(), re.M)
    archive = bootstrap(architecture, "extract", ["libc6-dev", *libraries])

    def unpack(folder):
        sh("tar", "-x", "-C", folder, "-f", archive, "--exclude=./usr/share/doc", "--exclude=./tmp",
           "--exclude=./etc", "--exclude=./usr/share/fonts")
        for link in folder.rglob("*.so*"):
            if link.is_symlink() and link.readlink().is_absolute():
                target = folder / link.readlink().relative_to("/")
                link.unlink()
                link.symlink_to(os.path.relpath(target, link.parent))
    return cached(f"sysroot-{archive.parent.name}", unpack)


@pytest.mark.parametrize("architecture, triplet, cpu", [
    ("arm64", "aarch64-linux-gnu", "aarch64"), ("armhf", "arm-linux-gnueabihf", "arm")])
def test_the_unit_tests_pass(tmp_path, architecture, triplet, cpu):
    cross_file = tmp_path / "cross.ini"
    cross_file.write_text(CROSS_FILE.format(root=make_sysroot(architecture), triplet=triplet,
                                            cpu=cpu))
    sh("meson", "setup", "--werror", "--cross-file", cross_file, tmp_path / "build", SOURCE)
    sh("meson", "compile", "-C", tmp_path / "build")
    report = sh("meson", "test", "-C", tmp_path / "build", "--print-errorlogs")
    programs = len(list(SOURCE.glob("tests/unit/test_*.c")))
    assert re.search(rf"Ok:\s+{programs}\s", report), report
