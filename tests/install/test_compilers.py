"""Which compiler the build chooses, and when it asks for Zig. Nothing is compiled."""

import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

pytest.importorskip("nanobind")
pytest.importorskip("setuptools")


@pytest.fixture
def machine(script, monkeypatch):
    """What a test sets here is all that the machine has. `tried` lists the compilers run."""
    compilers, core = script("build_compilers"), script("build_core")
    state = SimpleNamespace(working=[], on_path=[], index=True, zig=False, apple=False, tried=[])

    def build(compiler, module, scratch):
        name = Path(compiler.words[0]).name if hasattr(compiler, "words") else "configured"
        state.tried.append(name)
        if name not in state.working:
            raise RuntimeError(f"{name} failed")
        (scratch / "_core.so").write_text(name)
        return scratch / "_core.so"

    package = SimpleNamespace(origin="ziglang/__init__.py")
    monkeypatch.setattr(compilers.Configured, "build", build)
    monkeypatch.setattr(compilers.Command, "build", build)
    monkeypatch.setattr("shutil.which", lambda name: name if name in state.on_path else None)
    monkeypatch.setattr(compilers, "find_spec", lambda _: package if state.zig else None)
    monkeypatch.setattr(compilers, "_has_apple_tools", lambda: state.apple)
    monkeypatch.setattr(core, "can_be_had", lambda _: state.index)
    return state


@pytest.fixture
def asks_for_zig(script):
    core = script("build_core")
    return lambda target: core.build_requirements(target) == [core.ZIG]


@pytest.fixture
def built(script, tmp_path):
    return lambda target: script("build_core").try_core(target, tmp_path)


@pytest.mark.parametrize("name", ["configured", "c++", "clang++"])
def test_a_machine_with_a_compiler_uses_it(machine, target, asks_for_zig, built, name):
    machine.working, machine.on_path, machine.zig = [name, "zig"], ["g++", name], True
    assert not asks_for_zig(target())
    assert built(target()).file.read_text() == name


@pytest.mark.parametrize("on_path", [[], ["g++"]], ids=["none", "too old"])
def test_a_machine_without_one_gets_zig(machine, target, asks_for_zig, built, on_path):
    machine.on_path = on_path
    assert asks_for_zig(target())
    machine.working, machine.zig = ["zig"], True
    assert built(target()).file.read_text() == "zig"


@pytest.mark.parametrize(("value", "asks"), [("/nowhere/c++", True), ("", False), (" ", False)])
def test_a_named_compiler_is_the_only_one(machine, target, asks_for_zig, monkeypatch, value, asks):
    machine.working = machine.on_path = ["g++"]
    monkeypatch.setenv("CC", value)
    monkeypatch.setenv("CXX", value)
    assert asks_for_zig(target()) == asks


def test_apples_stub_is_not_run(machine, target, asks_for_zig):
    machine.on_path = ["c++", "clang++"]
    assert asks_for_zig(target("macosx-14-arm64")) and not machine.tried
    machine.apple, machine.working = True, ["configured"]
    assert not asks_for_zig(target("macosx-14-arm64"))


def test_no_compiler_makes_up_for_pythons_headers(machine, target, asks_for_zig, built, tmp_path):
    bare = target(headers=(tmp_path,))
    assert not asks_for_zig(bare)
    assert "python3-dev" in built(bare).failure


def test_where_zig_cannot_be_had(machine, target, asks_for_zig, built, monkeypatch):
    machine.index = False
    assert not asks_for_zig(target())
    assert "neither a C++20 compiler nor" in built(target()).failure
    monkeypatch.setenv("VAUX_ENGINE", "core")
    assert asks_for_zig(target())


def test_where_zig_fails(machine, target, built, monkeypatch):
    machine.zig = True
    outcome = built(target())
    assert (outcome.file, outcome.failure) == (None, "zig failed")
    monkeypatch.setenv("VAUX_ENGINE", "core")
    with pytest.raises(RuntimeError, match="zig failed"):
        built(target())


@pytest.mark.parametrize("value", ["python", " Python "])
def test_a_core_that_is_turned_off(machine, target, asks_for_zig, built, monkeypatch, value):
    monkeypatch.setenv("VAUX_ENGINE", value)
    outcome = built(target())
    assert not (asks_for_zig(target()) or outcome.file or outcome.failure or machine.tried)


def test_zig_builds_for_any_processor_and_leaves_home_alone(script, target, monkeypatch, tmp_path):
    compilers, runs = script("build_compilers"), []

    def run(command, env):
        runs.append((command, env))
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(compilers, "find_spec", lambda _: SimpleNamespace(origin="z/__init__.py"))
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(subprocess, "run", run)
    module = compilers.Module(Path("module.cpp"), [Path("binding.cpp")])
    compilers.zig_compiler(target()).build(module, tmp_path)
    assert len(runs) == 3
    for command, environment in runs:
        assert "-mcpu=baseline" in command
        assert environment["ZIG_GLOBAL_CACHE_DIR"] == str(tmp_path)
