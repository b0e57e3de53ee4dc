"""The wheel's tag, and what a compiler is told, on platforms other than this one."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("platform", "archflags", "tag"),
    [
        ("macosx-13-x86_64", "", "macosx_11_0_x86_64"),
        ("macosx-10.9-x86_64", "", "macosx_11_0_x86_64"),
        ("macosx-14-arm64", "", "macosx_11_0_arm64"),
        ("macosx-26.0-arm64", "", "macosx_11_0_arm64"),
        ("macosx-10.15.7-x86_64", "", "macosx_11_0_x86_64"),
        ("macosx_13_0_x86_64", "", "macosx_11_0_x86_64"),
        ("macosx-10.13-universal2", "", "macosx_11_0_universal2"),
        ("macosx-10.13-universal2", "-arch arm64", "macosx_11_0_arm64"),
        ("macosx-14-arm64", "-arch  x86_64 -arch x86_64", "macosx_11_0_x86_64"),
        ("macosx-14-arm64", "-arch x86_64 -arch arm64", "macosx_11_0_universal2"),
        ("macosx-14-arm64", "-Wno-error", "macosx_11_0_arm64"),
        ("linux-x86_64", "-arch arm64", "linux_x86_64"),
        ("win-amd64", "", "win_amd64"),
        ("freebsd-14.1-RELEASE-amd64", "", "freebsd_14_1_RELEASE_amd64"),
    ],
)
def test_the_tag(target, platform, archflags, tag):
    assert target(platform, archflags=archflags).platform_tag == tag


def test_the_tag_follows_a_cross_build(script, monkeypatch):
    running = script("build_target").Target.running
    if running().is_windows:
        pytest.skip("Python ignores _PYTHON_HOST_PLATFORM there")
    monkeypatch.setenv("_PYTHON_HOST_PLATFORM", "macosx-11.0-arm64")
    assert running().platform_tag == "macosx_11_0_arm64"
    monkeypatch.setenv("ARCHFLAGS", "-arch arm64 -arch x86_64")
    assert running().platform_tag == "macosx_11_0_universal2"


def test_a_module_for_one_processor_is_not_called_universal(target):
    single = target("macosx-10.13-universal2", processor="arm64").for_one_processor()
    assert (single.platform_tag, single.zig_triple) == ("macosx_11_0_arm64", "aarch64-macos.11.0")


@pytest.mark.parametrize(
    ("platform", "changes", "triple"),
    [
        ("linux-x86_64", {"glibc": "2.41"}, "native-linux-gnu.2.28"),
        ("linux-aarch64", {"glibc": "2.17"}, "native-linux-gnu.2.17"),
        ("linux-x86_64", {}, "native-linux-musl"),
        (
            "linux-armv7l",
            {"glibc": "2.36", "module_suffix": ".cpython-311-arm-linux-gnueabihf.so"},
            "native-linux-gnueabihf.2.28",
        ),
        ("macosx-13-x86_64", {}, "x86_64-macos.11.0"),
        ("win-amd64", {}, "x86_64-windows-gnu"),
        ("win-arm64", {}, "aarch64-windows-gnu"),
    ],
)
def test_zigs_name_for_the_platform(target, platform, changes, triple):
    assert target(platform, **changes).zig_triple == triple


@pytest.mark.parametrize(
    ("version", "is_free_threaded", "library", "macros"),
    [
        ((3, 10), False, "python310.lib", set()),
        ((3, 13), False, "python3.lib", {"Py_LIMITED_API"}),
        ((3, 14), True, "python314t.lib", {"NB_FREE_THREADED", "Py_GIL_DISABLED"}),
    ],
)
def test_each_abi_on_windows(target, version, is_free_threaded, library, macros):
    windows = target("win-amd64", version=version, is_free_threaded=is_free_threaded)
    assert Path(windows.linking[-1]) == Path("Python", "libs", library)
    assert set(dict(windows.macros)) == {"NB_COMPACT_ASSERTIONS", *macros}
