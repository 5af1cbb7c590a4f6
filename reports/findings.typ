#let data = json(bytes(sys.inputs.data))
#let t(ru, en) = if data.lang == "ru" { ru } else { en }
#let title = data.title
#let faint(body) = text(size: 8.5pt, fill: luma(70), body)
#let rule = (bottom: 0.4pt + luma(180))

#set document(title: title, keywords: data.mark, date: none)
#set text(lang: data.lang, size: 10.5pt, hyphenate: false)
#set page(
  paper: "a4",
  margin: (left: 20mm, rest: 15mm),
  footer: context faint[
    #title #h(1fr)
    #t("Лист", "Page") #counter(page).display() #t("из", "of") #counter(page).final().first()
  ],
)
#show heading.where(level: 1): set text(size: 12.5pt)

#align(center)[#text(size: 16pt, weight: "bold", title) \ #data.object]
#v(3mm)
#strong(data.verdict)

#for line in data.summary [#line \ ]

#let styled((words, style)) = if style == "strong" { strong(words) } else if style == "faint" { faint(words) } else { words }
#let lines(found) = found.map(each => block(spacing: 2.2mm, styled(each))).join()

#if data.remarks.len() > 0 {
  set text(size: 9.5pt)
  set par(leading: 0.5em)
  table(
    columns: (8mm, 1fr, 26mm, 54mm),
    stroke: 0.4pt + luma(120),
    inset: 4pt,
    fill: (_, row) => if row == 0 { luma(237) },
    table.header(..data.columns.map(strong)),
    ..data.remarks.map(remark => (
      str(remark.number), lines(remark.statement), remark.clause, lines(remark.places),
    ).map(body => table.cell(breakable: not remark.is_short, body))).flatten(),
  )
}

#for section in data.sections {
  heading(section.title)
  text(size: 9pt, list(..section.items))
}

#heading(data.hashes_title)
#table(
  columns: (1fr, auto),
  stroke: rule,
  inset: 3pt,
  ..(data.inputs + data.packs).map(((name, digest)) => (faint(name), text(size: 8.5pt, raw(digest)))).flatten(),
)

#block(breakable: false, above: 16mm, grid(
  columns: (auto, 1fr, 1fr, 1.3fr, 25mm),
  column-gutter: 4mm,
  row-gutter: 10mm,
  ..(t("Проверил", "Checked by"), t("Ознакомлен", "Received by")).map(role => (
    role,
    ..(t("должность", "position"), t("подпись", "signature"), t("фамилия, инициалы", "name"), t("дата", "date")).map(
      caption => stack(v(3mm), line(length: 100%, stroke: 0.5pt), v(1mm), align(center, text(size: 8pt, caption))),
    ),
  )).flatten(),
))
