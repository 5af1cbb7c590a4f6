"""Where the grammar and the packs lie: inside an installed wheel, or beside the package in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent
_ROOT = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parent

GRAMMAR = _ROOT / "grammar" / "rules.lark"
RULES = _ROOT / "rules"

SETTINGS_FILE = "grunt.toml"
# Every report carries this, so that one left in a submission's folder is not read as input.
REPORT_MARK = "grunt-rules report"
