"""Debian packages for the tests: downloaded and unpacked under build/, never installed."""
import fcntl
import hashlib
import re
import shutil
import subprocess

from harness import SOURCE

CACHE = SOURCE / "build/cache"


def sh(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, f"{command}:\n{result.stdout[-4000:]}\n{result.stderr[-4000:]}"
    return result.stdout


def cached(name, make):
    """The folder that `make` fills, made only once."""
    folder, partial = CACHE / name, CACHE / f"{name}.partial"
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / f"{name}.lock", "w") as lock:  # CI's two lanes share some folders
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            make(partial)
            partial.rename(folder)
    return folder


def unpack(folder, *packages):
    sh("apt-get", "download", *packages, cwd=folder)
    for package in folder.glob("*.deb"):
        sh("dpkg", "-x", package, folder)
        package.unlink()


def dependencies_of(package):
    return re.findall(r"(?:^|, )([^ ,\n]+)", sh("dpkg-deb", "-f", package, "Depends"))


def bootstrap(architecture, variant, packages):
    """A tar file of a Debian root, from the mirror and with the settings that apt uses here."""
    def make(folder):
        suite = sh("sh", "-c", ". /etc/os-release; echo $VERSION_CODENAME").strip()
        mirror = sh("apt-get", "indextargets", "--format", "$(REPO_URI)", "Origin: Debian",
                    f"Codename: {suite}", "Identifier: Packages").split()[0]
        settings = re.findall(r"^Acquire::(?:Check-|https?::Proxy).*", sh("apt-config", "dump"),
                              re.M)
        sh("mmdebstrap", f"--variant={variant}", f"--architectures={architecture}",
           "--include=" + ",".join(packages), *(f"--aptopt={line}" for line in settings),
           "--skip=output/dev", suite, folder / "root.tar", mirror)
    digest = hashlib.sha256(repr(sorted(packages)).encode()).hexdigest()[:8]
    return cached(f"{variant}-{architecture}-{digest}", make) / "root.tar"


class Kernel:
    def __init__(self, architecture="amd64"):
        self.architecture = architecture
        self.root = cached(f"kernel-{architecture}", self.download)
        self.image = next(self.root.glob("boot/vmlinuz-*"))
        self.version = self.image.name.removeprefix("vmlinuz-")

    def download(self, folder):
        """BusyBox comes along, since a guest of another architecture cannot use this machine's."""
        if self.architecture == "amd64":
            dependencies = sh("apt-cache", "depends", "linux-image-amd64")
            unpack(folder, re.search(r"Depends: (linux-image-\S+)", dependencies)[1],
                   "busybox-static")
        else:
            sh(SOURCE / "debian/cross/fetch", self.architecture,
               f"linux-image-{self.architecture}, busybox-static", folder)
        if not (folder / "lib").exists():
            (folder / "lib").symlink_to("usr/lib")
        sh("/sbin/depmod", "-b", folder, next(folder.glob("lib/modules/*")).name)

    def copy_modules(self, root, names):
        listing = sh("/sbin/modprobe", "-C", "/dev/null", "-d", self.root, "-S", self.version,
                     "--show-depends", "-a", *names)
        paths = [line.split()[1] for line in listing.splitlines() if line.startswith("insmod")]
        paths += map(str, self.root.glob(f"lib/modules/{self.version}/modules.[bo]*"))
        for path in paths:
            target = root / path.removeprefix(f"{self.root}/")
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target)
        sh("/sbin/depmod", "-b", root, self.version)
