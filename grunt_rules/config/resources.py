"""Where the grammar, the packs and the templates lie: in an installed wheel, or beside the package in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent.parent
_ROOT = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parent

GRAMMAR = _ROOT / "grammar" / "rules.lark"
RULES = _ROOT / "rules"
REPORTS = _ROOT / "reports"
EXAMPLE = _ROOT / "examples" / "survey"

SETTINGS_FILE = "grunt.toml"
# Every report carries this, so that one left in a submission's folder is not read as input.
REPORT_MARK = "grunt-rules report"
