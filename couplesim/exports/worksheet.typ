#let sheet = json(bytes(sys.inputs.sheet))
#let purple = rgb("#5B3E96")
#let small(body) = text(size: 0.82em, fill: luma(60), body)
#let tick = box(width: 0.9em, height: 0.9em, stroke: 0.6pt)
// The room to write in takes what is left of the page.
#let room-to-write = block(width: 100%, height: 1fr, stroke: 0.4pt + luma(170), radius: 3pt)

#set document(title: sheet.title)
#set page(paper: "a4", margin: (x: 18mm, y: 16mm), footer: small[couplesim #h(1fr) #sheet.translated])
#set text(size: 11pt, lang: sheet.language, font: "Libertinus Serif")
#show heading: set text(fill: purple, size: 13pt)

#text(size: 1.7em, weight: "bold", sheet.title)

#sheet.opening

#for each in sheet.questions {
  heading(each.heading)
  par(each.text)
  if each.choices != () {
    table(
      columns: 3,
      stroke: none,
      inset: (x: 8pt, y: 3pt),
      align: (left, center, center),
      [], small(sheet.words.first), small(sheet.words.second),
      ..each.choices.map(choice => (choice, tick, tick)).flatten(),
    )
  } else {
    table(columns: (2fr, 1fr, 1fr), stroke: 0.4pt + luma(170), inset: 4pt, align: (left, right, right), ..each.purse.flatten())
  }
  block(below: 0.5em, small(sheet.words.why))
  room-to-write
}
#heading(sheet.words.discuss)
#sheet.discussion
#room-to-write

#pagebreak()
#set text(size: 10.5pt)
#text(size: 1.5em, weight: "bold", sheet.words.answers) \
#sheet.title

#let picture(each) = {
  if each.harms != () { return small(table(columns: 3, stroke: 0.4pt + luma(170), ..each.harms.flatten())) }
  if each.fault != "" { return par(each.fault) }
  let drawn(..size) = image(bytes(each.svg), format: "svg", alt: each.title, ..size)
  layout(room => if measure(drawn(width: room.width)).height > 118mm { drawn(height: 118mm) } else { drawn(width: 100%) })
}
#for each in sheet.questions {
  heading(each.heading)
  grid(
    columns: (1fr, 1.15fr),
    gutter: 12pt,
    {
      par(each.text)
      block(stroke: (left: 2.5pt + purple), inset: (left: 7pt, y: 3pt), each.answer)
      if each.harms == () { par(small[#strong(each.title) \ #each.finding]) }
    },
    picture(each),
  )
}
#v(1fr)
#small(sheet.closing)
