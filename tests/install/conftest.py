import importlib
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).parents[2] / "scripts"


@pytest.fixture
def script(monkeypatch):
    """Imports a build script, with none of the settings that it reads."""
    monkeypatch.syspath_prepend(SCRIPTS)
    for name in ("CC", "CXX", "VAUX_ENGINE", "VAUX_CXXFLAGS", "ARCHFLAGS"):
        monkeypatch.delenv(name, raising=False)
    return importlib.import_module


@pytest.fixture
def target(script, write):
    """Python 3.11 on some platform."""
    headers = Path(write("include/python3.11/Python.h", "")).parent

    def target(platform="linux-x86_64", **changes):
        usual = {
            "processor": "x86_64",
            "version": (3, 11),
            "is_cpython": True,
            "is_free_threaded": False,
            "module_suffix": ".so",
            "headers": (headers,),
            "prefix": Path("Python"),
        }
        return script("build_target").Target(platform, **usual | changes)

    return target
