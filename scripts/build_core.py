"""Compiles the core, `vaux._core`. Run by itself, it builds in place, or in the folder given.

VAUX_CXXFLAGS adds flags for the core's own sources, as for warnings or sanitizers.
"""

from __future__ import annotations

import os
import shlex
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from build_compilers import Compiler, Module, machine_compiler, nanobind_folder, zig_compiler
from build_index import can_be_had
from build_target import Target

ROOT = Path(__file__).resolve().parent.parent
ZIG = "ziglang>=0.17,<0.18"  # its command line still changes from release to release


@dataclass(frozen=True)
class Outcome:
    """It has neither a file nor a failure if the core was turned off."""

    target: Target
    file: Path | None = None
    failure: str = ""


def build_requirements(target: Target) -> list[str]:
    asked = _asked_engine()
    if asked == "python" or not target.has_headers or machine_compiler(target):
        return []
    return [ZIG] if asked or can_be_had(ZIG) else []


def try_core(target: Target, folder: Path) -> Outcome:
    if (asked := _asked_engine()) == "python":
        return Outcome(target)
    try:
        compiler = chosen_compiler(target)
        return Outcome(compiler.target, build_core(compiler, folder))
    except Exception as error:  # each compiler and platform has its own way to fail
        if asked:
            raise
        return Outcome(target, failure=str(error) or repr(error))


def chosen_compiler(target: Target) -> Compiler:
    if not target.has_headers:
        raise RuntimeError("Python.h was missing, which comes with python3-dev or python3-devel")
    nanobind_folder()  # if that is what is missing, no compiler is to blame
    if compiler := machine_compiler(target) or zig_compiler(target):
        return compiler
    raise RuntimeError("there was neither a C++20 compiler nor the package ziglang")


def build_core(compiler: Compiler, folder: Path) -> Path:
    """Leaves the module in this folder."""
    core = Module(
        ROOT / "src" / "core" / "module.cpp",
        [nanobind_folder() / "src" / "nb_combined.cpp"],
        shlex.split(os.environ.get("VAUX_CXXFLAGS", "")),
    )
    with tempfile.TemporaryDirectory() as scratch:
        built = compiler.build(core, Path(scratch))
        (folder / built.name).unlink(missing_ok=True)  # a running process may have it mapped
        return Path(shutil.copy(built, folder))


def _asked_engine() -> str:
    return os.environ.get("VAUX_ENGINE", "").strip().lower()


if __name__ == "__main__":
    place = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "src" / "vaux"
    print(build_core(chosen_compiler(Target.running()), place))
