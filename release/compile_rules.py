"""A build hook that compiles the packs, so that the first run after installing is as quick as any."""

import shutil
import sys
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileRules(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        sys.path.insert(0, self.root)
        from grunt_rules.config.resources import COMPILED
        from grunt_rules.language.loader import compile_editions

        shutil.rmtree(COMPILED, ignore_errors=True)
        compile_editions(COMPILED)
        build_data["artifacts"].append("/grunt_rules/_compiled")
