"""What a PDF holds beside its pages' own text: form fields, annotations and attached files."""

import re
from collections.abc import Iterator
from typing import Any

from pypdfium2 import raw

from grunt_rules.formats.pdf.drawing import Box, Drawing
from grunt_rules.text.bilingual import Text, quoted

_FIELDS = Text(
    "заполненные поля формы не прочитаны; напечатайте документ в новый файл PDF и проверьте его",
    "filled form fields were not read; print the document to a new PDF file and check that",
)
_EDITS = Text(
    "надписи и исправления, внесённые поверх страницы, не прочитаны; нужен документ с исправленным текстом",
    "text and corrections put over the page were not read; a document with the corrected text is needed",
)
_ATTACHED = Text(
    "вложенный файл {name} не прочитан; сохраните его отдельно",
    "the attached file {name} was not read; save it on its own",
)
_DYNAMIC_FORM = Text(
    "форма XFA не читается; напечатайте документ в новый файл PDF и проверьте его",
    "an XFA form is not read; print the document to a new PDF file and check that",
)
_EDITING = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_CARET, raw.FPDF_ANNOT_REDACT)
_SAYING_NOTHING = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
_NO_VALUE = (raw.FPDF_FORMFIELD_PUSHBUTTON, raw.FPDF_FORMFIELD_SIGNATURE)
# Signatures, pictures, and the settings that Distiller leaves in what it makes.
_NO_DATA = re.compile(r"\.(sig|sgn|p7s|jpe?g|png|joboptions)$", re.IGNORECASE)


def unread_parts(document: Any) -> Iterator[Text]:
    """Those that belong to no page."""
    if raw.FPDF_GetFormType(document) == raw.FORMTYPE_XFA_FULL:
        yield _DYNAMIC_FORM
    for index in range(raw.FPDFDoc_GetAttachmentCount(document)):
        yield from _attached(raw.FPDFDoc_GetAttachment(document, index))


def note_annotations(page: Any, form: Any, drawing: Drawing) -> None:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        if item := raw.FPDFPage_GetAnnot(page, index):
            try:
                _note(item, form, drawing)
            finally:
                raw.FPDFPage_CloseAnnot(item)


def _note(item: Any, form: Any, drawing: Drawing) -> None:
    kind = raw.FPDFAnnot_GetSubtype(item)
    if kind in _SAYING_NOTHING or raw.FPDFAnnot_GetFlags(item) & raw.FPDF_ANNOT_FLAG_HIDDEN:
        return
    if kind == raw.FPDF_ANNOT_WIDGET:
        drawing.unread += [_FIELDS] if _is_filled(item, form) else []
    elif kind in _EDITING:
        drawing.unread.append(_EDITS)
    elif kind == raw.FPDF_ANNOT_FILEATTACHMENT:
        drawing.unread += _attached(raw.FPDFAnnot_GetFileAttachment(item))
    elif kind == raw.FPDF_ANNOT_STAMP and raw.FPDFAnnot_GetRect(item, box := raw.FS_RECTF()):
        (left, right), (top, bottom) = sorted((box.left, box.right)), sorted((-box.top, -box.bottom))
        drawing.pictures.append(Box(left, top, right, bottom))
    else:
        drawing.comments += 1


def _is_filled(item: Any, form: Any) -> bool:
    """A value may be inherited from the field's parent; and joining files keeps the fields but loses their form."""
    if raw.FPDFAnnot_GetFormFieldType(form, item) in _NO_VALUE:
        return False
    value = _string(raw.FPDFAnnot_GetFormFieldValue, form, item) or _string(raw.FPDFAnnot_GetStringValue, item, b"V")
    return value.strip() not in ("", "Off")


def _attached(file: Any) -> list[Text]:
    name = _string(raw.FPDFAttachment_GetName, file)
    if name.startswith("þÿ"):  # UTF-16 under the older key, which pdfium takes for bytes
        name = name.encode("latin-1", "replace").decode("utf-16", "replace")
    return [] if _NO_DATA.search(name) else [_ATTACHED.format(name=quoted(name))]


def _string(call: Any, *arguments: Any) -> str:
    """Asked with no buffer, pdfium tells how many bytes of UTF-16 it has."""
    size = call(*arguments, None, 0)
    buffer = (raw.FPDF_WCHAR * (size // 2))()
    call(*arguments, buffer, size)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
