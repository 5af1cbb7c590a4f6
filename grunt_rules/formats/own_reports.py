"""Tells the files that this program wrote from the user's."""

from grunt_rules.config.resources import REPORT_MARK
from grunt_rules.formats.archives import Archive
from grunt_rules.formats.files import File
from grunt_rules.text.errors import InputError


def is_our_report(file: File) -> bool:
    """A report of ours leaves no trace in the next one, so that a run repeats to the byte."""
    try:
        if file.suffix == ".xlsx":
            archive = Archive(file.read())
            return "docProps/core.xml" in archive.members and REPORT_MARK.encode() in archive.read("docProps/core.xml")
        return file.suffix in (".json", ".html", ".pdf") and REPORT_MARK.encode() in file.read()
    except InputError:
        return False
