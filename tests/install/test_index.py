"""The build looks for a package only where the installer will."""

import zipfile

import pytest


@pytest.mark.parametrize(
    ("command", "environment", "options"),
    [
        ("-m pip install -v -e .[dev] --force-reinstall", {}, ""),
        (
            "pip install --no-index -f a --find-links=b .",
            {},
            "--find-links=a --find-links=b --no-index",
        ),
        ("pip install -i file:///index .", {}, "--index-url=file:///index"),
        ("pip install --offline .", {}, "--no-index"),
        ("-m build --no-isolation", {}, "--no-index"),
        ("sync", {"UV_OFFLINE": "true"}, "--no-index"),
        (
            "sync --index-strategy first-index",
            {"UV_INDEX_URL": "file:///u"},
            "--index-url=file:///u",
        ),
        ("install -f", {}, ""),
    ],
)
def test_the_installers_options(script, command, environment, options):
    assert script("build_index").index_options(command.split(), environment) == options.split()


def test_only_a_wheel_for_this_platform_counts(script, monkeypatch, tmp_path):
    pytest.importorskip("pip")
    for name, tag in [("near", "py3-none-any"), ("far", "py3-none-elsewhere")]:
        with zipfile.ZipFile(tmp_path / f"{name}-1-{tag}.whl", "w") as wheel:
            about = f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n"
            wheel.writestr(f"{name}-1.dist-info/METADATA", about)
            wheel.writestr(f"{name}-1.dist-info/WHEEL", f"Wheel-Version: 1.0\nTag: {tag}\n")
    index = script("build_index")
    monkeypatch.setattr(index, "_installer_words", lambda: ["--no-index", "-f", str(tmp_path)])
    assert index.can_be_had("near") and not index.can_be_had("far")
