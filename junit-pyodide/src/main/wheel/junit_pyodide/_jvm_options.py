"""Chooses JVM options that shorten a run of `test`, which is over before a JVM has warmed up."""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

_QUICK = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
_VARIABLES = ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
_CACHE_OPTION = re.compile(r"(?:-D)?(?:junit\.pyodide\.)?cache\.dir=(.+)")
_WORD = r"""(?:[^\s"']|"[^"]*"|'[^']*')+"""
# A class list with these names comes from a run that has collected tests and has ended.
_CLASSES_OF_A_WHOLE_RUN = (b"/CollectedTest", b"java/lang/Shutdown")


def for_run(java: str, jar: Path, arguments: list[str], env: Mapping[str, str]) -> list[str]:
    """Return the JVM options for a run of the command line.

    There are none if the user tunes the JVM, or if GraalWasm may run, which needs the full JIT.
    """
    inherited = " ".join(env.get(name, "") for name in _VARIABLES)
    unquoted = [re.sub("[\"']", "", word) for word in re.findall(_WORD, inherited)]
    words = [*unquoted, *takewhile(lambda word: word != "--", arguments)]
    command = next((word for word in arguments if not word.startswith("-")), None)
    if (
        command != "test"
        or not shutil.which("node", path=env["PATH"])
        or any(word.startswith(("-XX", "-Xshare")) or "graalwasm" in word.lower() for word in words)
    ):
        return []
    try:
        return _QUICK + _sharing_classes(java, jar, _directory(java, jar, words, env))
    except (OSError, RuntimeError):
        return _QUICK
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def _cache(words: list[str], env: Mapping[str, str]) -> Path:
    """Return the cache directory, by the same rules as `Cache.java`."""
    if named := [found[1] for word in words if (found := _CACHE_OPTION.fullmatch(word))]:
        return Path(named[-1]).absolute()
    usual = {"win32": "AppData/Local", "darwin": "Library/Caches"}.get(sys.platform, ".cache")
    configured = env.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    return Path.home() / (configured or usual) / "junit-pyodide"


def _directory(java: str, jar: Path, words: list[str], env: Mapping[str, str]) -> Path:
    """Return the directory of the class archive, which is valid for one JVM and one jar."""
    files = [Path(java).resolve(), jar]
    identity = repr([(file, file.stat().st_size, file.stat().st_mtime_ns) for file in files])
    key = hashlib.sha256(identity.encode()).hexdigest()[:32]
    return _cache(words, env) / "v1/derived/jvm" / key


def _sharing_classes(java: str, jar: Path, directory: Path) -> list[str]:
    """Return the options for class data sharing.

    The first run only lists its classes, and the second archives them. So a CI job that runs once
    does not pay for an archive.
    """
    archive = directory / "classes.jsa"
    if any(character in str(directory) for character in f"%{os.pathsep}"):
        return []  # The JVM would read the path as a pattern, or as two paths.
    if not archive.exists():
        directory.mkdir(parents=True, exist_ok=True)
        classes = next(filter(_is_from_whole_run, directory.glob("*.txt")), None)
        if not classes:
            listing = directory / f"{os.getpid()}.txt"
            listing.touch()
            return [f"-XX:DumpLoadedClassList={listing}"]
        _dump(java, jar, classes, archive)
    if archive.stat().st_size == 0:
        return []
    os.utime(archive)  # The cache evicts the files that were used least recently.
    return [f"-XX:SharedArchiveFile={archive}", "-XX:+VerifySharedSpaces", "-Xlog:disable"]


def _is_from_whole_run(listing: Path) -> bool:
    names = listing.read_bytes()
    return all(name in names for name in _CLASSES_OF_A_WHOLE_RUN)


def _dump(java: str, jar: Path, classes: Path, archive: Path) -> None:
    """Create the archive. If the JVM fails, leave an empty file, so that no later run retries."""
    print("[junit-pyodide] Archiving Java's classes once, for faster starts", file=sys.stderr)
    made = archive.with_name(f"{os.getpid()}.part")
    options = [f"-XX:SharedClassListFile={classes}", f"-XX:SharedArchiveFile={made}"]
    command = [java, "-Xshare:dump", *options, "-cp", str(jar)]
    try:
        if subprocess.run(command, capture_output=True, check=False).returncode == 0:
            made.chmod(0o644)
            made.replace(archive)
        else:
            archive.touch()
    finally:
        for file in [made, *archive.parent.glob("*.txt")]:
            with suppress(OSError):
                file.unlink()
