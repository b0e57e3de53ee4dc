"""The Python and the machine that the core is built for: its tag, and what a compiler is told."""

from __future__ import annotations

import os
import platform
import re
import sys
import sysconfig
from dataclasses import dataclass, replace
from pathlib import Path

OLDEST_MACOS = "11.0"
_WINDOWS_PROCESSORS = {"win-amd64": "x86_64", "win-arm64": "aarch64", "win32": "x86"}
_BOTH_MACS = ("arm64", "x86_64")


@dataclass(frozen=True)
class Target:
    platform: str  # in the words of `sysconfig`, which obeys _PYTHON_HOST_PLATFORM
    processor: str
    version: tuple[int, int]
    is_cpython: bool
    is_free_threaded: bool
    module_suffix: str
    headers: tuple[Path, ...]
    prefix: Path
    glibc: str = ""
    archflags: str = ""

    @classmethod
    def running(cls) -> Target:
        library, version = platform.libc_ver()
        return cls(
            sysconfig.get_platform(),
            platform.machine(),
            sys.version_info[:2],
            sys.implementation.name == "cpython",
            bool(sysconfig.get_config_var("Py_GIL_DISABLED")),
            sysconfig.get_config_var("EXT_SUFFIX"),
            tuple(Path(sysconfig.get_path(name)) for name in ("include", "platinclude")),
            Path(sys.base_prefix),
            version if library == "glibc" else "",
            os.environ.get("ARCHFLAGS", ""),
        )

    @property
    def is_windows(self) -> bool:
        return self.platform in _WINDOWS_PROCESSORS

    @property
    def is_macos(self) -> bool:
        return self.platform.startswith("macosx")

    @property
    def has_headers(self) -> bool:
        return any((folder / "Python.h").is_file() for folder in self.headers)

    @property
    def is_stable(self) -> bool:
        """nanobind has the stable ABI from Python 3.12 on, but not for Pythons without the GIL."""
        return self.is_cpython and self.version >= (3, 12) and not self.is_free_threaded

    @property
    def macros(self) -> list[tuple[str, str | None]]:
        macros: list[tuple[str, str | None]] = [("NB_COMPACT_ASSERTIONS", None)]
        if self.is_stable:
            macros.append(("Py_LIMITED_API", "0x030C0000"))
        if self.is_free_threaded:  # on Windows, Python's headers do not say so themselves
            macros += [("NB_FREE_THREADED", None), ("Py_GIL_DISABLED", "1")]
        return macros

    @property
    def suffix(self) -> str:
        if self.is_stable:
            return ".pyd" if self.is_windows else ".abi3.so"
        return self.module_suffix

    @property
    def mac_processors(self) -> tuple[str, ...]:
        asked = re.findall(r"-arch\s+(\S+)", self.archflags)
        named = re.sub(r"^macosx[-_][\d._]+[-_]", "", self.platform)
        return tuple(sorted(set(asked))) or (_BOTH_MACS if named == "universal2" else (named,))

    def for_one_processor(self) -> Target:
        """For a compiler that makes no universal binaries."""
        if self.is_macos and len(self.mac_processors) > 1:
            return replace(self, archflags=f"-arch {self.processor}")
        return self

    @property
    def platform_tag(self) -> str:
        name = self.platform
        if self.is_macos:
            processors = self.mac_processors
            name = f"macosx-{OLDEST_MACOS}-{'universal2' if processors[1:] else processors[0]}"
        return re.sub(r"[-.]", "_", name)

    @property
    def zig_triple(self) -> str:
        if self.is_windows:
            return f"{_WINDOWS_PROCESSORS[self.platform]}-windows-gnu"
        if self.is_macos:
            return f"{self.mac_processors[0].replace('arm64', 'aarch64')}-macos.{OLDEST_MACOS}"
        floats = "eabihf" if self.module_suffix.endswith("eabihf.so") else ""
        if not self.glibc:
            return f"native-linux-musl{floats}"
        # Zig may not know the machine's glibc, and an older one does as well.
        major, minor = min(tuple(map(int, self.glibc.split(".")[:2])), (2, 28))
        return f"native-linux-gnu{floats}.{major}.{minor}"

    @property
    def linking(self) -> list[str]:
        """What makes a module that finds Python's functions, for a compiler like GCC."""
        if self.is_windows:
            minor = "" if self.is_stable else f"{self.version[1]}{'t' * self.is_free_threaded}"
            return ["-shared", str(self.prefix / "libs" / f"python3{minor}.lib")]
        return ["-shared", *["-undefined", "dynamic_lookup"] * self.is_macos]
