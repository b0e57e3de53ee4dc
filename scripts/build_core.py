"""Compiles the core, `vaux._core`. Run by itself, it builds in place, or in the folder given.

VAUX_CXXFLAGS adds flags for the core's own sources, as for warnings or sanitizers.
"""

from __future__ import annotations

import os
import shlex
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

import nanobind
from setuptools import Distribution, Extension
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent.parent
# nanobind has the stable ABI from Python 3.12 on, but not for Pythons without the GIL.
IS_STABLE = (
    sys.implementation.name == "cpython"
    and sys.version_info >= (3, 12)
    and not sysconfig.get_config_var("Py_GIL_DISABLED")
)
_FLAGS = {
    "msvc": ["/std:c++17", "/O2", "/EHsc", "/utf-8", "/bigobj"],
    "other": ["-std=c++17", "-O3", "-g0", "-fvisibility=hidden", "-fno-wrapv"],
}


class _Build(build_ext):
    def build_extension(self, ext: Any) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"
        flags = _FLAGS["msvc" if is_msvc else "other"]
        added = shlex.split(os.environ.get("VAUX_CXXFLAGS", ""))
        sanitizers = [flag for flag in added if flag.startswith("-fsanitize")]
        home = Path(nanobind.include_dir()).parent
        headers = home / "include", home / "ext" / "robin_map" / "include"
        flags = flags + [f"{'/I' if is_msvc else '-isystem'}{folder}" for folder in headers]
        if sys.platform == "darwin":
            flags.append("-mmacosx-version-min=11.0")
        ext.extra_objects = self.compiler.compile(
            [str(home / "src" / "nb_combined.cpp")],
            output_dir=self.build_temp,
            macros=ext.define_macros,
            extra_postargs=flags + ([] if is_msvc else ["-Os", "-fno-strict-aliasing"]),
        )
        ext.extra_compile_args, ext.extra_link_args = flags + added, sanitizers
        super().build_extension(ext)


def build_core(folder: Path) -> Path:
    """Leaves the module in this folder."""
    macros: list[tuple[str, str | None]] = [("NB_COMPACT_ASSERTIONS", None)]
    macros += [("Py_LIMITED_API", "0x030C0000")] * IS_STABLE
    source = str(ROOT / "src" / "core" / "module.cpp")
    core = Extension(
        "_core", [source], define_macros=macros, language="c++", py_limited_api=IS_STABLE
    )
    command = _Build(Distribution({"ext_modules": [core]}))
    with tempfile.TemporaryDirectory() as scratch:
        command.build_lib = command.build_temp = scratch
        command.ensure_finalized()
        command.run()
        built = Path(command.get_ext_fullpath("_core"))
        (folder / built.name).unlink(missing_ok=True)  # a running process may have it mapped
        return Path(shutil.copy(built, folder))


if __name__ == "__main__":
    print(build_core(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "src" / "vaux"))
