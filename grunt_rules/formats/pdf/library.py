"""The door to pdfium, which only one thread may be inside at a time."""

from threading import Lock
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from grunt_rules.config.limits import MAX_PDF_PAGE_OBJECTS
from grunt_rules.formats.pdf.annotations import note_annotations, unread_parts
from grunt_rules.formats.pdf.characters import read_words
from grunt_rules.formats.pdf.drawing import Box, Drawing
from grunt_rules.formats.pdf.paths import CROWDED, Tracer
from grunt_rules.text.bilingual import Text
from grunt_rules.text.errors import InputError

_INSIDE = Lock()
_DAMAGED = Text("файл PDF повреждён и не открывается", "the PDF file is damaged and does not open")
_DAMAGED_PAGE = Text("страница повреждена", "the page is damaged")
_ENCRYPTED = Text(
    "файл PDF зашифрован; сохраните его без пароля", "the PDF file is encrypted; save it without a password"
)


class Document:
    """Everything is closed by hand: the garbage collector would do it in any thread, without the lock."""

    def __init__(self, content: bytes) -> None:
        with _INSIDE:
            try:
                self._pdf = pdfium.PdfDocument(content)
            except pdfium.PdfiumError as error:
                is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
                raise InputError(_ENCRYPTED if is_locked else _DAMAGED) from None
            self.count = len(self._pdf)
            self.unread = [*unread_parts(self._pdf.raw)]
            self._is_mended = not raw.FPDF_DocumentHasValidCrossReferenceTable(self._pdf.raw)
            # Only to ask for the fields' values: `init_forms` would also run each page's actions.
            self._form_settings = raw.FPDF_FORMFILLINFO(version=2)  # pdfium keeps a pointer to it
            self._form = raw.FPDFDOC_InitFormFillEnvironment(self._pdf.raw, self._form_settings)

    def close(self) -> None:
        with _INSIDE:
            raw.FPDFDOC_ExitFormFillEnvironment(self._form)
            self._pdf.close()

    def drawing(self, index: int) -> Drawing:
        """The page as a viewer shows it."""
        with _INSIDE:
            try:
                page = self._pdf[index]
                try:
                    if self._is_mended and not raw.FPDFPage_CountObjects(page.raw):
                        raise InputError(_DAMAGED_PAGE)  # pdfium shows a page whose content is lost as a blank one
                    return _drawing(page, self._form)
                finally:
                    page.close()
            except pdfium.PdfiumError:
                raise InputError(_DAMAGED_PAGE) from None


def _drawing(page: pdfium.PdfPage, form: Any) -> Drawing:
    left, bottom, right, top = page.get_bbox()
    drawing = Drawing(Box(left, -top, right, -bottom))
    tracer = Tracer(drawing)
    tracer.trace(page.raw)
    note_annotations(page.raw, form, drawing)
    text = page.get_textpage()
    try:
        if text.count_chars() > MAX_PDF_PAGE_OBJECTS:
            raise InputError(CROWDED)
        read_words(text.raw, drawing, tracer.covered, tracer.clips, tracer.cropped)
    finally:
        text.close()
    return drawing.turned(max(raw.FPDFPage_GetRotation(page.raw), 0))
