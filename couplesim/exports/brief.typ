#let brief = json(bytes(sys.inputs.brief))
#let purple = rgb("#5B3E96")
#let small(body) = text(size: 0.86em, fill: luma(60), body)

#set document(title: brief.title)
#set page(paper: "a4", margin: (x: 18mm, y: 16mm), footer: context small[couplesim #h(1fr) #counter(page).display()])
#set text(size: brief.size * 1pt, lang: brief.language, font: ("Libertinus Serif", "Noto Sans Ethiopic", "Noto Sans Arabic"))
#set par(leading: 0.55em, spacing: 0.9em)
#show heading: set text(fill: purple, size: brief.size * 1.3pt)
#show heading: set block(above: 1em, below: 0.6em)

#let large(each) = grid.cell(fill: rgb(if each.harm { "#FBEADE" } else { "#F1ECF8" }), inset: 7pt)[
  #text(size: 1.8em, weight: "bold", each.value) \
  #each.label #if each.interval != "" [\ (#each.interval)]
]

#let chart(each) = block(breakable: false)[
  #strong(each.title)
  #if each.fault == "" { image(bytes(each.svg), format: "svg", width: 100%, alt: each.title) } else { par(each.fault) }
  #small(each.finding)
]

#let numbers(each) = block(breakable: false, small(table(
  columns: each.headings.enumerate().map(((place, _)) => {
    if each.numbers == 0 { (1.6fr, auto, 3fr).at(calc.min(place, 2)) } // a table of words
    else if place == 1 and each.headings.len() == each.numbers + 2 { 3fr } // words too
    else if place > 0 { 1fr } else if each.headings.len() > 7 { auto } else { 1.6fr }
  }),
  stroke: (bottom: 0.4pt + luma(190), rest: none),
  inset: (x: 2.5pt, y: 3pt),
  align: (column, _) => if column >= each.headings.len() - each.numbers { right } else { left },
  table.header(..each.headings.map(strong)),
  ..each.cells.flatten(),
)))

#text(size: 1.9em, weight: "bold", brief.title)

#for (place, section) in brief.sections.enumerate() {
  if section.new_page { pagebreak() }
  let words = {
    block(stroke: (left: 2.5pt + purple), inset: (left: 7pt, y: 3pt), text(size: 1.2em, section.lead.sentence))
    let figures = section.lead.figures
    if figures != () { grid(columns: figures.map(_ => 1fr), gutter: 5pt, ..figures.map(large)) }
    for each in (section.lead.remark, ..section.paragraphs) { if each != "" { par(each) } }
    if section.notes != () { block(fill: rgb("#FFF6DC"), inset: 5pt, width: 100%, small(section.notes.map(par).join())) }
  }
  block(breakable: place == 0, above: 1em, { heading(section.title); words })
  let most = calc.min(if place == 0 { brief.charts } else { calc.min(brief.charts, 2) }, section.figures.len())
  let columns = if section.figures.len() == 1 { (1fr,) } else { (1fr, 1fr) }
  grid(columns: columns, gutter: 12pt, ..section.figures.slice(0, most).map(chart))
  section.tables.map(numbers).join()
}

#if brief.method_apart { pagebreak() }
#heading(brief.headings.method)
#small((..brief.method, brief.closing).map(par).join())
#if brief.terms != () { small(par(brief.terms.map(((term, meaning)) => [#strong(term): #meaning]).join(" "))) }
