import io
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import pypdf
import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st
from making import LAB, ROOT, checked, column, errors
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import Canvas

from grunt_rules.config import limits
from grunt_rules.formats.opening import open_pages
from grunt_rules.formats.page import PARAGRAPH, Broken, Merge, filled
from grunt_rules.text.errors import InputError

pdfmetrics.registerFont(ttfonts.TTFont("sans", Path(matplotlib.get_data_path()) / "fonts/ttf/DejaVuSans.ttf"))
MM = 72 / 25.4
ROWS = [[str(cell).replace(".", ",") for cell in row] for row in LAB]
MORE = [["7", "2", "3,5", "22,4", "31,0", "18,2"], ["8", "2", "4,5", "23,1", "32,5", "19,1"]]
EXAMPLE = (ROOT / "examples/report/report.pdf").read_bytes()


def drawn(*pages, **options):
    canvas = Canvas(out := io.BytesIO(), initialFontName="sans", initialFontSize=8, **options)
    for page in pages:
        page(canvas)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def typeset(source):
    return typst.compile(f"#set text(size: 9pt)\n{source}".encode(), ignore_system_fonts=True)


def table(canvas, rows=ROWS, rules="strokes", left=80, top=700, width=70):
    xs, ys = [left + width * at for at in range(len(rows[0]) + 1)], [top - 14 * at for at in range(len(rows) + 1)]
    for y, row in zip(ys, rows, strict=False):
        for x, text in zip(xs, row, strict=False):
            canvas.drawString(x + 3, y - 10, text)
            if rules == "cells":
                canvas.rect(x + 0.7, y - 13.3, width - 1.4, 12.6)
    if rules == "fills":
        for x in xs:
            canvas.rect(x, ys[-1], 0.5, top - ys[-1], stroke=0, fill=1)
        for y in ys:
            canvas.rect(left, y, xs[-1] - left, 0.5, stroke=0, fill=1)
    levels = {"strokes": ys, "open sides": ys, "header": ys[:2], "columns": [*ys[:2], ys[-1]], "levels": ys}.get(
        rules, []
    )
    canvas.lines([(left, y, xs[-1], y) for y in levels])
    if levels and rules != "levels":
        canvas.lines([(x, top, x, levels[-1]) for x in (xs[1:-1] if rules == "open sides" else xs)])


def pages(content):
    return list(open_pages("a.pdf", content))


def rows(content, are_text=False):
    return [
        row for page in pages(content) for at, row in enumerate(page.rows) if (page.line(at) == PARAGRAPH) == are_text
    ]


def expected(*parts):
    return [filled(row) for part in parts for row in part]


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
@pytest.mark.parametrize("rules", ["strokes", "fills", "cells", "open sides", "header", "columns", "levels", "none"])
def test_a_table_is_the_same_however_it_is_ruled_and_turned(rules, turn):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(drawn(lambda canvas: table(canvas, rules=rules))))
    writer.pages[0].rotate(turn)
    writer.write(out := io.BytesIO())
    assert rows(out.getvalue()) == expected(ROWS)


def test_a_table_inside_a_scaled_form():
    def page(canvas):
        canvas.beginForm("form")
        canvas.setFont("sans", 8)
        table(canvas)
        canvas.endForm()
        canvas.transform(0, 0.7, -0.7, 0, 580, 50)
        canvas.doForm("form")

    assert rows(drawn(page)) == expected(ROWS)


@pytest.mark.parametrize("turn", [0, 90])
def test_what_is_cropped_off_is_not_read(turn):
    content = drawn(lambda canvas: (table(canvas), table(canvas, MORE, top=300)))
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(content))
    writer.pages[0].rotate(turn).cropbox = pypdf.generic.RectangleObject([50, 500, 560, 800])
    writer.write(out := io.BytesIO())
    assert rows(out.getvalue()) == expected(ROWS)


@pytest.mark.parametrize("way", ["box", "clip", "clipped form"])
def test_what_is_cropped_off_a_pasted_page_is_not_read(way):
    def both(canvas):
        table(canvas)
        table(canvas, MORE, top=300)

    def page(canvas):
        canvas.beginForm("form", 0, 600 if way == "box" else 0, 595, 842)
        canvas.setFont("sans", 8)
        both(canvas)
        canvas.endForm()
        canvas.transform(0.8, 0, 0, 0.8, 40, -100)
        (path := canvas.beginPath()).rect(0, 0 if way == "box" else 600, 595, 842)
        canvas.clipPath(path, stroke=0)
        both(canvas) if way == "clip" else canvas.doForm("form")

    assert rows(drawn(page)) == expected(ROWS)


def test_a_replacement_text_is_read_whole():
    def page(canvas):
        table(canvas, [["1", "", ""]])
        for x, text in [(153, "24,35"), (223, "fine sand")]:
            canvas.addLiteral(f"/Span <</ActualText ({text})>> BDC")
            canvas.drawString(x, 690, text)
            canvas.addLiteral("EMC")

    assert rows(drawn(page)) == expected([["1", "24,35", "fine sand"]])


@pytest.mark.parametrize("scale", [0.1, 0.25, 0.27, 0.3, 0.5, 1.3])
def test_a_scaled_page_is_read_rightly_or_is_unread(scale):
    content = drawn(lambda canvas: (canvas.scale(scale, scale), table(canvas, left=10, top=600)))
    assert (rows(content), bool(pages(content)[0].unreadable)) == (
        (expected(ROWS), False) if scale > 0.25 else ([], True)
    )


def test_a_file_with_only_an_owners_password_is_read():
    assert rows(drawn(table, encrypt=StandardEncryption("", "owner"))) == expected(ROWS)


def test_letters_beyond_the_basic_plane_are_whole():
    assert rows(typeset("#table(columns: 2, [$W$], [24])")) == expected([["𝑊", "24"]])


def test_a_page_whose_content_is_lost_is_not_a_blank_one():
    content = drawn(table, table, lambda canvas: None)
    assert not any(each.unreadable for each in pages(content))
    content = drawn(table, table)
    start, end = content.rindex(b"endobj", 0, content.rindex(b"endobj")), content.rindex(b"endobj")
    assert [bool(each.unreadable) for each in pages(content[:start] + content[end:])] == [False, True]


def test_pages_are_named_by_their_place():
    found = pages(typeset("Before #table(columns: 2, [a], [b]) #table(columns: 2, [c], [d]) After #pagebreak() End"))
    assert [(each.origin.sheet, each.lines) for each in found] == [
        ("с. 1", [0, 1]),
        ("с. 1 (2)", [1]),
        ("с. 1 (3)", [0]),
        ("с. 2", [0]),
    ]


def test_merges_turned_captions_and_wrapped_text():
    (page,) = pages(
        typeset(
            "#table(columns: 3, table.cell(rowspan: 2, rotate(-90deg, reflow: true)[Глубина \\ отбора]),"
            "table.cell(colspan: 2)[Влажность], rotate(90deg, reflow: true)[на границе \\ текучести], [W],"
            "[1,5], [серо- \\ бурый \\ грунт], [2,5])"
        )
    )
    assert page.rows == expected(
        [["Глубина отбора", "Влажность"], ["", "на границе текучести", "W"], ["1,5", "серо-бурый грунт", "2,5"]]
    )
    assert page.merges == [Merge(0, 0, 1, 0), Merge(0, 1, 0, 2)]


def test_indices_stay_with_their_word_and_are_no_digits():
    cells = "[24#super[1]], [г/см#super[3]], [W#sub[L], %], [24#sub[1]], [#super[2]17], underline[3,5], strike[4,5]"
    style = "#set super(typographic: false)\n#set sub(typographic: false)\n"
    (row,) = rows(typeset(f"{style}#table(columns: 7, {cells})"))
    assert list(row.values())[:6] == ["24¹", "г/см³", "WL, %", "24₁", "²17", "3,5"]
    assert isinstance(row[6], Broken)


def test_text_printed_twice_for_bold_is_read_once():
    def page(canvas):
        table(canvas)
        canvas.translate(0.3, 0)
        table(canvas, rules="none")

    assert rows(drawn(page)) == expected(ROWS)


def test_a_long_text_does_not_spill_into_the_next_cell():
    wide = [["1", "Суглинок тяжелый пылеватый", "24,1"], ["2", "Глина", "25,0"]]
    assert rows(drawn(lambda canvas: table(canvas, wide))) == expected(wide)


def test_lines_cut_off_by_a_low_row_stay_in_it():
    def page(canvas):
        table(canvas, [["1", "Глина"], ["2", "твердый"]])
        path = canvas.beginPath()
        path.rect(150, 672, 70, 14)
        canvas.clipPath(path, stroke=0)
        canvas.drawString(153, 687, "Суглинок")

    assert rows(drawn(page)) == expected([["1", "Глина"], ["2", "Суглинок твердый"]])


def test_texts_printed_over_one_another_are_no_value():
    content = drawn(lambda canvas: (table(canvas, [["1", "Глина"]]), canvas.drawString(154, 691, "твердый")))
    assert isinstance(rows(content)[0][1], Broken)


def test_labels_and_values_keep_apart():
    source = "#grid(columns: 4, gutter: 8pt, column-gutter: 3em, [Проба], [7], [W, %], [24,1], [ИГЭ], [2], [e], [0,7])"
    assert rows(typeset(source), are_text=True) == expected([["Проба", "7", "W, %", "24,1"], ["ИГЭ", "2", "e", "0,7"]])


def test_uncertain_columns_are_unread():
    def page(canvas):
        table(canvas, ROWS[:2], "none")
        table(canvas, [each[:5] for each in MORE], "none", left=115, top=672)

    (found,) = pages(drawn(page))
    assert found.unreadable and set(found.lines) == {PARAGRAPH} and all(len(row) == 1 for row in found.rows)


def test_wrapped_numbers_are_not_taken_for_rows():
    found = rows(typeset("#table(columns: 3, [1], [5190,3 \\ 5], [3136,4 \\ 0])"))
    assert found == expected([["1", "5190,3 5", "3136,4 0"]])


@pytest.mark.parametrize("align", ["top", "horizon", "bottom"])
def test_wrapped_texts_without_rules_keep_to_their_rows_or_are_unread(align):
    def source(name, stroke="none"):
        body = f"[1], [2,5], [Глина], [2], [3,5], [{name} \\ тяжелый \\ твердый], [3], [4,5], [Песок]"
        return typeset(f"#table(columns: 3, stroke: {stroke}, align: {align}, [№], [W], [Грунт], {body})")

    assert [row[2] for row in rows(source("Суглинок"))] == ["Грунт", "Глина", "Суглинок тяжелый твердый", "Песок"]
    assert pages(source("суглинок"))[0].unreadable
    assert rows(source("суглинок", "(y: 0.5pt)"))[2][2] == "суглинок тяжелый твердый"


def test_a_word_too_long_for_its_column_is_whole():
    found = rows(typeset("#table(columns: 3, [Скважин \\ а], [Влажнос \\ ть, %], [Глубина \\ в м])"))
    assert found == expected([["Скважина", "Влажность, %", "Глубина в м"]])


def frame(canvas, number):
    canvas.rect(20 * MM, 5 * MM, 185 * MM, 287 * MM)
    xs = [each * MM for each in (20, 30, 40, 50, 60, 75, 85)]
    canvas.grid(xs, [each * MM for each in (5, 10, 15, 20)])
    canvas.grid([85 * MM, 195 * MM, 205 * MM], [5 * MM, 20 * MM])
    canvas.grid([195 * MM, 205 * MM], [285 * MM, 292 * MM])
    canvas.grid([8 * MM, 13 * MM, 20 * MM], [5 * MM, 30 * MM, 65 * MM])
    for x, text in zip(xs, ["Изм.", "Кол.уч", "Лист", "№док", "Подп.", "Дата"], strict=False):
        canvas.drawString(x + 1, 6 * MM, text)
    for x, y, text in [
        (120, 11, "25-ИГИ"),
        (197, 8, number),
        (197, 287, number + 40),
        (76, 11, "06.25"),
        (170, 1, "А4"),
    ]:
        canvas.drawString(x * MM, y * MM, str(text))
    canvas.saveState()
    canvas.rotate(90)
    canvas.drawString(6 * MM, -12 * MM, "Инв. № подл.")
    canvas.drawString(6 * MM, -18 * MM, "1234")
    canvas.restoreState()


@pytest.mark.parametrize(("left", "width"), [(80, 70), (20 * MM, 185 * MM / 6), (20 * MM, 70)])
def test_a_frame_is_no_part_of_the_table_that_touches_it(tmp_path, left, width):
    content = drawn(
        lambda canvas: (frame(canvas, 5), table(canvas, left=left, width=width, top=20 * MM + 56)),
        lambda canvas: (
            frame(canvas, 6),
            table(canvas, MORE, left=left, width=width, top=(292 if width == 70 else 285) * MM),
        ),
    )
    assert (rows(content), rows(content, are_text=True)) == (expected(ROWS, MORE), [])
    assert len(column(checked(tmp_path, {"a.pdf": content}), "w")) == 5


def test_running_lines_go_and_the_names_of_boreholes_stay():
    def page(number):
        def draw(canvas):
            canvas.drawString(80, 820, "ООО «Пример», договор 12/25")
            canvas.drawString(80, 795, f"Скважина № {number}")
            canvas.drawString(300, 30, f"- {number + 10} -")
            table(canvas)

        return draw

    texts = [row[0] for row in rows(drawn(page(1), page(2), page(3)), are_text=True)]
    assert texts == ["ООО «Пример», договор 12/25", "Скважина № 1", "Скважина № 2", "Скважина № 3"]


@pytest.mark.parametrize("header", [[], [["№", "W", "Грунт"]]])
def test_a_row_cut_by_a_page_break_is_mended(header):
    first = [["№", "W", "Грунт"], ["1", "24,1", "Суглинок"]]
    second = [*header, ["", "", "твердый"], ["2", "25,0", "Глина"]]
    found = rows(drawn(lambda canvas: table(canvas, first), lambda canvas: table(canvas, second)))
    assert found == expected([first[0], ["1", "24,1", "Суглинок твердый"], *header, second[-1]])


def scan(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 200)), 0, 0, 595, 842)


def recognised_scan(canvas):
    scan(canvas)
    text = canvas.beginText(80, 700)
    text.setTextRenderMode(3)
    text.textLines("1 24,1 35,0\n" * 50)
    canvas.drawText(text)


@pytest.mark.parametrize(
    "page",
    [
        scan,
        recognised_scan,
        lambda canvas: (scan(canvas), canvas.setFillAlpha(0), table(canvas, ROWS * 9, rules="none")),
        lambda canvas: (table(canvas), scan(canvas)),
        lambda canvas: (scan(canvas), canvas.drawString(80, 80, "Копия верна")),
        lambda canvas: table(canvas, [[each.encode("cp1251").decode("latin-1") for each in row] for row in ROWS]),
        lambda canvas: table(canvas, [["\ue001\ue002\ue003", "\ue004"], ["1", "2"]]),
    ],
)
def test_a_page_without_true_text_is_unread_by_its_number(page):
    found = pages(drawn(table, page))
    assert [(each.origin.sheet, bool(each.unreadable)) for each in found] == [("с. 1", False), ("с. 2", True)]
    assert set(found[1].lines or []) <= {PARAGRAPH}


@pytest.mark.parametrize(
    ("content", "why"),
    [(drawn(table, encrypt="secret"), "encrypted"), (EXAMPLE[:900], "damaged")],
    ids=["locked", "cut"],
)
def test_a_file_that_does_not_open_is_refused(content, why):
    with pytest.raises(InputError) as caught:
        pages(content)
    assert why in caught.value.text.en


@pytest.mark.parametrize(
    ("limit", "value", "rest"), [("MAX_PDF_PAGES", 1, "с. 2–3"), ("MAX_PDF_SECONDS", -1, "с. 1–3")]
)
def test_what_is_past_a_limit_is_unread(monkeypatch, limit, value, rest):
    monkeypatch.setattr(limits, limit, value)
    last = pages(drawn(table, table, table))[-1]
    assert (last.origin.sheet, bool(last.unreadable)) == (rest, True)


def test_progress_is_by_page():
    told = []
    list(open_pages("a.pdf", EXAMPLE, progress=told.append))
    assert [each.en for each in told] == ["Reading: a.pdf, page 1 of 2", "Reading: a.pdf, page 2 of 2"]


def test_threads_read_alike():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(pages, [EXAMPLE] * 8)) == [pages(EXAMPLE)] * 8


def test_the_example_has_its_one_error(tmp_path):
    result = checked(tmp_path, {"report.pdf": EXAMPLE})
    assert (len(column(result, "w")), len(column(result, "top", "layers"))) == (6, 4)
    assert list(errors(result)) == ["lab.name"]


def assert_sound(found):
    assert len({each.origin.sheet for each in found}) == len(found)
    for page in found:
        assert len(page.lines or []) == len(page.rows)
        assert all(0 <= each.top <= each.bottom < len(page.rows) for each in page.merges)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_damaged_bytes_are_read_or_refused(seed):
    chance = random.Random(seed)
    sound = drawn(lambda canvas: (frame(canvas, 1), table(canvas)), table, pageCompression=0)
    for _ in range(60):
        content = bytearray(chance.choice([sound, sound, EXAMPLE]))
        for _ in range(chance.choice([1, 10, 200])):
            content[chance.randrange(8, len(content))] = chance.choice(b"0123456789-. \x00\xff")
        try:
            assert_sound(pages(bytes(content)))
        except InputError as error:
            assert "PDF" in error.text.en


PLACES = st.integers(0, 42).map(lambda each: each * 14) | st.floats(-10, 850)
TEXTS = st.sampled_from(["1", "2,5", "3   4,5   6", "грунт", "Изм. Лист Подп. Дата", "Лист 2", "а-", " "])


@pytest.mark.slow
@settings(max_examples=400, deadline=None)
@given(
    st.lists(st.tuples(st.lists(PLACES, min_size=2, max_size=6), st.lists(PLACES, min_size=2, max_size=6)), max_size=4),
    st.lists(
        st.tuples(PLACES, PLACES, TEXTS, st.sampled_from([0, 0, 0, 90, 180, 30]), st.integers(0, 20)), max_size=40
    ),
    st.booleans(),
)
def test_any_drawing_gives_sound_pages(grids, texts, is_framed):
    def page(canvas):
        if is_framed:
            frame(canvas, 1)
        for xs, ys in grids:
            canvas.grid(xs, ys)
        for x, y, text, angle, size in texts:
            canvas.saveState()
            canvas.translate(x, y)
            canvas.rotate(angle)
            canvas.setFontSize(size)
            canvas.drawString(0, 0, text)
            canvas.restoreState()

    assert_sound(pages(drawn(page, page)))
