"""The compilers that can build the core, and the choice among them."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Protocol
from unittest.mock import patch

from build_target import OLDEST_MACOS, Target

_MSVC_FLAGS = ["/std:c++20", "/O2", "/EHsc", "/utf-8", "/bigobj"]
_FLAGS = ["-std=c++20", "-O3", "-g0", "-fvisibility=hidden", "-fno-wrapv"]
_BINDING_FLAGS = ["-Os", "-fno-strict-aliasing"]

# It needs what the core needs: C++20, its library, Python's headers and a linker.
_TRIAL = """
#include <nanobind/nanobind.h>
#include <charconv>
#include <optional>
#include <string>
#include <vector>
struct Pair { int a, b; bool operator==(const Pair&) const = default; };
PyMODINIT_FUNC PyInit__core() {
  std::optional<std::string> digits(std::in_place, 20, ' ');
  std::vector<Pair> pairs{{.a = 1, .b = 2}};
  std::to_chars(digits->data(), digits->data() + 20, std::erase(pairs, Pair{}));
  return PyUnicode_FromString(digits->c_str());
}
"""


@dataclass(frozen=True)
class Module:
    source: Path
    binding: Sequence[Path] = ()  # nanobind's sources, which get neither warnings nor sanitizers
    flags: Sequence[str] = ()

    @property
    def sanitizers(self) -> list[str]:
        return [flag for flag in self.flags if flag.startswith("-fsanitize")]


class Compiler(Protocol):
    @property
    def target(self) -> Target: ...

    def build(self, module: Module, scratch: Path) -> Path: ...


@dataclass(frozen=True)
class Configured:
    """The one that CC and CXX name, or else Python's own, as setuptools runs it."""

    target: Target

    def build(self, module: Module, scratch: Path) -> Path:
        from setuptools import Distribution, Extension
        from setuptools.command.build_ext import build_ext

        target = self.target

        class Build(build_ext):
            def build_extension(self, ext: Any) -> None:
                is_msvc = self.compiler.compiler_type == "msvc"
                oldest = [f"-mmacosx-version-min={OLDEST_MACOS}"] * target.is_macos
                flags = [*(_MSVC_FLAGS if is_msvc else _FLAGS), *oldest]
                flags += [f"{'/I' if is_msvc else '-isystem'}{folder}" for folder in _headers()]
                ext.extra_objects = self.compiler.compile(
                    list(map(str, module.binding)),
                    output_dir=self.build_temp,
                    macros=ext.define_macros,
                    extra_postargs=flags + ([] if is_msvc else _BINDING_FLAGS),
                )
                ext.extra_compile_args = [*flags, *module.flags]
                ext.extra_link_args = oldest + module.sanitizers
                super().build_extension(ext)

        extension = Extension(
            "_core",
            [str(module.source)],
            define_macros=target.macros,
            language="c++",
            py_limited_api=target.is_stable,
        )
        command = Build(Distribution({"ext_modules": [extension]}))
        command.build_lib = command.build_temp = str(scratch)
        command.ensure_finalized()
        with patch.dict(os.environ):
            for name in {"CC", "CXX"} - _named_compilers():
                os.environ.pop(name, None)  # setuptools would run an empty one
            command.run()
        return Path(command.get_ext_fullpath("_core"))


@dataclass(frozen=True)
class Command:
    """A program that takes GCC's options."""

    target: Target
    words: tuple[str, ...]

    def build(self, module: Module, scratch: Path) -> Path:
        target = self.target
        flags = [*_FLAGS, "-DNDEBUG", "-fPIC"]
        flags += [f"-D{name}={value or 1}" for name, value in target.macros]
        for folder in (*_headers(), *target.headers):
            flags += ["-isystem", str(folder)]
        if target.is_windows:
            flags += ["-DMS_WIN64="] * (target.platform != "win32")  # Python sets it for MSVC only
        else:
            flags += ["-idirafter", str(target.headers[0].parent)]  # for Debian's pyconfig.h
        sources = {**dict.fromkeys(module.binding, _BINDING_FLAGS), module.source: module.flags}
        objects = [str(scratch / f"{source.stem}.o") for source in sources]
        for (source, more), made in zip(sources.items(), objects, strict=True):
            self._run([*flags, *more, "-c", str(source), "-o", made], scratch)
        built = scratch / f"_core{target.suffix}"
        stripped = module.sanitizers or ["-s"]
        self._run(["-O2", *objects, *target.linking, *stripped, "-o", str(built)], scratch)
        return built

    def _run(self, arguments: list[str], scratch: Path) -> None:
        # Zig would keep its cache in the home folder, which is not ours and may be read-only.
        caches = dict.fromkeys(["ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"], str(scratch))
        command = [*self.words, *arguments]
        if status := subprocess.run(command, env=caches | dict(os.environ)).returncode:
            raise RuntimeError(f"{Path(self.words[0]).name} failed with status {status}")


def machine_compiler(target: Target) -> Compiler | None:
    return next(filter(_works, _candidates(target)), None)


def zig_compiler(target: Target) -> Compiler | None:
    package = find_spec("ziglang")
    if not package or not package.origin:
        return None
    program, target = Path(package.origin).with_name("zig"), target.for_one_processor()
    # Left to itself, Zig would use every instruction of this processor, and a wheel may travel.
    return Command(target, (str(program), "c++", "-target", target.zig_triple, "-mcpu=baseline"))


def nanobind_folder() -> Path:
    import nanobind  # a build without isolation may lack it, and is then pure Python

    return Path(nanobind.include_dir()).parent


def _headers() -> list[Path]:
    return [nanobind_folder() / "include", nanobind_folder() / "ext" / "robin_map" / "include"]


def _candidates(target: Target) -> Iterator[Compiler]:
    if _named_compilers():
        yield Configured(target)
    elif not target.is_macos or _has_apple_tools():
        yield Configured(target)
        if not target.is_windows and not target.is_macos:
            # Python may have been built with a compiler other than this machine's.
            found = filter(None, map(shutil.which, ("c++", "g++", "clang++")))
            yield from (Command(target, (program,)) for program in found)


def _named_compilers() -> set[str]:
    return {name for name in ("CC", "CXX") if os.environ.get(name, "").strip()}


def _has_apple_tools() -> bool:
    """Without them `clang` is a stub, and running it opens a window that offers them."""
    try:
        folder = subprocess.run(["/usr/bin/xcode-select", "-p"], capture_output=True).stdout.strip()
    except OSError:
        return False
    return os.path.isdir(folder)


def _works(compiler: Compiler) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "trial.cpp")
        source.write_text(_TRIAL, "utf-8")
        try:
            return compiler.build(Module(source), Path(scratch)).is_file()
        except Exception:  # each compiler and platform has its own way to be missing
            return False
