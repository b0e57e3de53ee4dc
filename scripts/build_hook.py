"""Put the grammars, the lexicons and their compiled forms into the wheel.

An editable install gets none of them: it compiles the checkout's files as they change.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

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
        if version == "editable":
            return
        environment = {**os.environ, "VAUX_CACHE": self._compiled.name}
        command = [sys.executable, "-B", "-c", COMPILE]
        subprocess.run(command, cwd=self.root, env=environment, check=True)
        included = build_data["force_include"]
        included[self._compiled.name] = "vaux/data/compiled"
        for folder in ("grammars", "lexicons"):
            included[str(Path(self.root, folder))] = f"vaux/data/{folder}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._compiled.cleanup()
