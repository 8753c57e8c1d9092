"""Installs pinned tools into a directory of the build, once for each version of the pins."""

from __future__ import annotations

import hashlib
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path


def refresh(directory: Path, inputs: Iterable[bytes], make: Callable[[], object]) -> None:
    """Empties `directory` and calls `make`, unless the same inputs have filled it before."""
    digest = hashlib.sha256()
    for content in inputs:
        digest.update(hashlib.sha256(content).digest())
    stamp = directory.with_name(f"{directory.name}.stamp")
    if directory.is_dir() and stamp.is_file() and stamp.read_bytes() == digest.digest():
        return
    stamp.unlink(missing_ok=True)
    if directory.exists():
        shutil.rmtree(directory)
    directory.mkdir(parents=True)
    make()
    stamp.write_bytes(digest.digest())


def pip_install(requirements: Path, directory: Path) -> None:
    """Installs with `--target`, since some systems ship Python without a working `venv`."""

    def install() -> None:
        print(f"Installing {requirements} with pip", flush=True)
        pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "install", "--quiet"]
        options = ["--only-binary=:all:", "--no-compile", "--no-user", "--target", str(directory)]
        if subprocess.run([*pip, *options, "-r", str(requirements)], check=False).returncode:
            sys.exit(f"{sys.executable} -m pip could not install {requirements}; see above.")

    refresh(directory, [requirements.read_bytes(), sys.version.encode()], install)


def npm_install(project: Path, directory: Path) -> None:
    """Installs what the `package-lock.json` in `project` pins into `directory`/node_modules."""
    manifests = [project / "package.json", project / "package-lock.json"]

    def install() -> None:
        print(f"Installing {manifests[0]} with npm", flush=True)
        for manifest in manifests:
            shutil.copy(manifest, directory)
        npm = [executable("npm"), "ci", "--include=dev", "--include=optional", "--ignore-scripts"]
        if subprocess.run([*npm, "--no-audit", "--no-fund"], cwd=directory, check=False).returncode:
            sys.exit(f"npm could not install {manifests[0]}; see above.")

    refresh(directory, [manifest.read_bytes() for manifest in manifests], install)


def executable(name: str) -> str:
    return shutil.which(name) or sys.exit(f"The build needs {name}, which is not on the PATH.")
