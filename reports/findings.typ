#let data = json(bytes(sys.inputs.data))
#let t(ru, en) = if data.lang == "ru" { ru } else { en }
#let title = t("Перечень несоответствий", "List of non-conformances")
#let faint(body) = text(size: 9pt, fill: luma(70), body)
#let rule = (bottom: 0.4pt + luma(180))

#set document(title: title, keywords: data.mark, date: none)
#set text(lang: data.lang, size: 10.5pt, hyphenate: false)
#set page(
  paper: "a4",
  margin: (left: 25mm, rest: 18mm),
  footer: context faint[
    #title #h(1fr)
    #t("Лист", "Page") #counter(page).display() #t("из", "of") #counter(page).final().first()
  ],
)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)

#align(center)[#text(size: 16pt, weight: "bold", title) \ #data.object]
#v(3mm)
#strong(data.verdict)

#for line in data.summary [#line \ ]

#let item = counter("item")
#let section(name, groups) = if groups.len() > 0 {
  heading(name)
  for group in groups {
    heading(level: 2, group.heading)
    block(sticky: true, faint((group.citation, ..group.caveats).join(linebreak())))
    table(
      columns: (9mm, 45mm, 1fr),
      stroke: rule,
      inset: (x: 3pt, y: 4pt),
      ..group.rows.map(((place, message)) => ([#item.step()#context item.display()], faint(place), message)).flatten(),
    )
    if group.more > 0 { faint[#t("Таких же замечаний ещё:", "More notes like these:") #group.more] }
  }
}
#section(t("Несоответствия", "Findings"), data.groups.filter(each => each.kind != "undetermined"))

#let open = data.groups.filter(each => each.kind == "undetermined")
#if open.len() > 0 {
  heading(t("Что не удалось проверить", "What could not be checked"))
  set text(size: 9pt)
  table(
    columns: (62mm, 1fr),
    stroke: rule,
    ..open.map(each => (each.citation, each.rows.map(row => row.last()).join(linebreak()))).flatten(),
  )
}

#if data.assumptions.len() > 0 {
  heading(t("Допущения", "Assumptions"))
  text(size: 9.5pt, list(..data.assumptions))
}

= #t("Контрольные суммы SHA-256", "SHA-256 hashes")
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
