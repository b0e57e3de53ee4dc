"""Put the core, the grammars, the lexicons and their compiled forms into the wheel.

An editable install has the core built in place, and compiles the checkout's other files as they
change. If the core cannot be built, the wheel is pure Python, unless VAUX_ENGINE is `core`. With
VAUX_ENGINE=python it is not tried.
"""

from __future__ import annotations

import os
import runpy
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging import tags

COMPILE = """
import sys
sys.path.insert(0, "src")
import vaux, vaux.sources
for lang in vaux.sources.shipped_languages():
    vaux.Lemmatizer(lang)
"""


class DataHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._compiled = tempfile.TemporaryDirectory()
        scratch = Path(self._compiled.name)
        if version == "editable":
            self._build_core(Path(self.root, "src", "vaux"))
            return
        included = build_data["force_include"]
        if core := self._build_core(scratch):
            included[str(core)] = f"vaux/{core.name}"
            build_data["pure_python"], build_data["tag"] = False, self._tag()
        environment = {**os.environ, "VAUX_CACHE": str(scratch / "cache"), "VAUX_ENGINE": "python"}
        command = [sys.executable, "-B", "-c", COMPILE]
        subprocess.run(command, cwd=self.root, env=environment, check=True)
        included[str(scratch / "cache")] = "vaux/data/compiled"
        for folder in ("grammars", "lexicons"):
            included[str(Path(self.root, folder))] = f"vaux/data/{folder}"

    def _build_core(self, folder: Path) -> Path | None:
        asked = os.environ.get("VAUX_ENGINE", "")
        if asked == "python":
            return None
        try:
            return Path(self._script()["build_core"](folder))
        except Exception as error:  # each compiler and platform has its own way to be missing
            if asked:
                raise
            self.app.display_warning(
                f"vaux: the core is not built, so Python will do its work: {error}"
            )
            return None

    def _script(self) -> dict[str, Any]:
        return runpy.run_path(str(Path(self.root, "scripts", "build_core.py")))

    def _tag(self) -> str:
        own = next(tags.sys_tags())
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        if sys.platform == "darwin":
            platform = f"macosx_11_0_{platform.split('_', 3)[-1]}"
        python = "cp312-abi3" if self._script()["IS_STABLE"] else f"{own.interpreter}-{own.abi}"
        return f"{python}-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._compiled.cleanup()
