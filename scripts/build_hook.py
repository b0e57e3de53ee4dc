"""Put the core, the grammars, the lexicons and their compiled forms into the wheel.

An editable install has the core built in place, and compiles the checkout's other files as they
change. A machine with no compiler gets Zig's. If the core cannot be built, the wheel is pure
Python, unless VAUX_ENGINE is `core`. With VAUX_ENGINE=python it is not tried.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging import tags

sys.path.insert(0, str(Path(__file__).parent))  # hatchling loads this file by its path

from build_core import build_requirements, try_core
from build_target import Target

COMPILE = """
import sys
sys.path.insert(0, "src")
import vaux, vaux.sources
for lang in vaux.sources.shipped_languages():
    vaux.Lemmatizer(lang)
"""


class DataHook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        return build_requirements(Target.running())

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._compiled = tempfile.TemporaryDirectory()
        scratch = Path(self._compiled.name)
        is_editable = version == "editable"
        core = try_core(Target.running(), Path(self.root, "src/vaux") if is_editable else scratch)
        if core.failure:
            self.app.display_warning(f"vaux: the core is not built: {core.failure}")
        if not core.file:  # `vaux.engine.choice` tells the user, since pip hides our warning
            (scratch / "no-core.txt").write_text(core.failure, "utf-8")
            build_data["extra_metadata"][str(scratch / "no-core.txt")] = "no-core.txt"
        if is_editable:
            return
        included = build_data["force_include"]
        if core.file:
            included[str(core.file)] = f"vaux/{core.file.name}"
            build_data["pure_python"], build_data["tag"] = False, _tag(core.target)
        environment = {**os.environ, "VAUX_CACHE": str(scratch / "cache"), "VAUX_ENGINE": "python"}
        command = [sys.executable, "-B", "-c", COMPILE]
        subprocess.run(command, cwd=self.root, env=environment, check=True)
        included[str(scratch / "cache")] = "vaux/data/compiled"
        for folder in ("grammars", "lexicons"):
            included[str(Path(self.root, folder))] = f"vaux/data/{folder}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._compiled.cleanup()


def _tag(target: Target) -> str:
    running = next(tags.sys_tags())
    python = "cp312-abi3" if target.is_stable else f"{running.interpreter}-{running.abi}"
    return f"{python}-{target.platform_tag}"
