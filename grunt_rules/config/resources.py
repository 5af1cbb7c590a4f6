"""Where the grammar, the packs and the templates lie: in an installed wheel, or beside the package in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent.parent
_ROOT = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parent

GRAMMAR = _ROOT / "grammar" / "rules.lark"
RULES = _ROOT / "rules"
REPORTS = _ROOT / "reports"
EXAMPLE = _ROOT / "examples" / "with-errors"
COMPILED = PACKAGE / "_compiled"  # rule books that were made when the package was built

SETTINGS_FILE = "grunt.toml"
PROGRAM = "grunt-rules"
# What JSON and HTML reports name as their generator.
REPORT_MARK = "grunt-rules report"
VERSION = "0.2.0"
