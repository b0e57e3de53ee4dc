"""Whether the installer will find a package.

No build requirement is optional: an installer that cannot meet one gives up. So pip is asked first,
with its own settings and with those options of the installer's that say where packages come from.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import sysconfig
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

_MOST_SECONDS = 600  # an older pip downloads the package into its cache, even in a dry run
# Each option of pip's, and the other names that pip and uv have for it.
_OPTIONS = {
    "--index-url": ["-i", "--default-index"],
    "--extra-index-url": ["--index"],
    "--find-links": ["-f"],
    "--trusted-host": [],
    "--proxy": [],
    "--cert": [],
}


def can_be_had(requirement: str) -> bool:
    command = ["install", "--dry-run", "--ignore-installed", "--no-deps", "--only-binary=:all:"]
    command += ["--retries=1", "--no-input", "--disable-pip-version-check"]
    command += [*index_options(_installer_words(), os.environ), requirement]
    # Nothing is installed, so these guards of pip's do not apply.
    environment = {**os.environ, "PIP_BREAK_SYSTEM_PACKAGES": "1", "PIP_REQUIRE_VIRTUALENV": "0"}
    for name in ("PYTHONPATH", "PYTHONNOUSERSITE", "PIP_BUILD_TRACKER"):  # they hide pip from us
        environment.pop(name, None)
    typed_in = os.environ.get("PWD", "")
    try:
        subprocess.run(
            [sys.executable, *_pip(environment), *command],
            env=environment,
            cwd=typed_in if os.path.isdir(typed_in) else None,
            timeout=_MOST_SECONDS,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):
        return False
    return True


def index_options(words: Sequence[str], environment: Mapping[str, str]) -> list[str]:
    """From the command line of pip, uv or build, in pip's words."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--no-index", "--offline", "--no-isolation", action="store_true")
    for name, synonyms in _OPTIONS.items():
        parser.add_argument(name, *synonyms, dest=name, action="append", nargs="?", default=[])
    given = vars(parser.parse_known_args(words)[0])
    if index := environment.get("UV_DEFAULT_INDEX") or environment.get("UV_INDEX_URL"):
        given["--index-url"].insert(0, index)
    is_offline = given["no_index"] or environment.get("UV_OFFLINE", "").lower() in ("1", "true")
    options = [f"{name}={value}" for name in _OPTIONS for value in given[name] if value]
    return options + ["--no-index"] * is_offline


def _installer_words() -> list[str]:
    """An installer does not pass its options on to a build. On Windows they stay unknown."""
    with suppress(OSError):
        return os.fsdecode(Path(f"/proc/{os.getppid()}/cmdline").read_bytes()).split("\0")[1:]
    with suppress(OSError):
        command = ["/bin/ps", "-ww", "-o", "args=", "-p", str(os.getppid())]
        return os.fsdecode(subprocess.run(command, capture_output=True).stdout).split()[1:]
    return []


def _pip(environment: Mapping[str, str]) -> list[str]:
    """An environment that uv made has no pip, but most Pythons carry its wheel."""
    trial = subprocess.run(
        [sys.executable, "-c", "import pip"], env=environment, capture_output=True
    )
    carried = Path(sysconfig.get_path("stdlib"), "ensurepip", "_bundled")
    wheels = sorted(Path(sysconfig.get_config_var("WHEEL_PKG_DIR") or carried).glob("pip-*.whl"))
    return [str(wheels[-1] / "pip")] if trial.returncode and wheels else ["-m", "pip"]
