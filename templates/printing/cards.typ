#import "common.typ": *
#show: sheets
#let words = data.words

#let facts(card) = grid(
  columns: card.facts.map(_ => 1fr), column-gutter: 8pt, row-gutter: 6pt,
  ..card.facts.map(fact => fitted(text(8.5pt, fill: grey, fact.at(0)))),
  ..card.facts.map(fact => fitted(text(15pt, fact.at(1)))),
  ..card.facts.map(fact => fitted(text(8.5pt, fill: grey, fact.at(2)))),
)

// For each column, the bytes that it always has room for.
#let roomy = (8, 8, 18, 6, 20, 7, 7)

#let row((kind, cells)) = {
  if kind == "limits" {
    let each = cells.map(words => fitted(text(7.5pt, words)))
    return grid.cell(colspan: 7, align: horizon + left, stroke: none, grid(columns: (1fr, 1fr), rows: auto, column-gutter: 8pt, ..each))
  }
  // What the crew must be on time for stands out.
  let strong = kind in ("sign_on", "pull_out", "drive", "ride", "transfer", "standby", "day", "warning", "now", "total")
  let fill = if kind in ("break", "meal", "sleep") { luma(232) }
  let stroke = if kind == "warning" { 1.2pt + black } else if kind == "now" { (bottom: 1.6pt + black) } else if kind in ("day", "total") { (top: 1pt + black) } else { (:) }
  cells.enumerate().map(((column, words)) => {
    let body = if strong and (column in (0, 2, 3) or kind == "total") { text(stroke: 0.25pt, words) } else { words }
    let body = if kind == "worked" { text(fill: luma(110), body) } else { body }
    // Measuring is slow, so it is left to words that are long for their column.
    let body = if words.len() > roomy.at(column) { fitted(body) } else { body }
    if cells.len() == 1 { grid.cell(colspan: 7, align: horizon + left, stroke: stroke, body) }
    else if fill != none or kind == "total" { grid.cell(fill: fill, stroke: stroke, body) }
    else { body }
  })
}

// Rows have one height, so that cards.py can tell how many a page holds.
#let activities(rows) = text(8.5pt, grid(
  columns: (60pt, 62pt, 118pt, 56pt, 1fr, 46pt, 46pt), rows: data.row * 1pt,
  align: (x, _) => horizon + if x < 2 or x > 4 { right } else { left },
  inset: (x, _) => (left: if x == 2 { 12pt } else { 3pt }, right: 3pt),
  stroke: (_, _) => (bottom: 0.4pt + luma(190)),
  ..words.columns.map(word => text(7.5pt, fill: grey, word)),
  ..rows.map(row).flatten(),
))

#if data.cards == () { frame.nothing }
#for card in data.cards {
  for (number, sheet) in card.sheets.enumerate(start: 1) {
    let count = card.sheets.len()
    pagebreak(weak: true)
    head(card.title + if count > 1 { " (" + str(number) + "/" + str(count) + ")" }, card.lead, dates: card.dates)
    facts(card)
    block(height: 1fr, width: 100%, above: 10pt, below: 6pt, stroke: (y: rule), grid(
      columns: 100%, rows: (auto, 1fr),
      if sheet.rows != () { activities(sheet.rows) },
      if sheet.drawing != none {
        pad(y: 8pt, layout(room => {
          let factor = calc.min(1, room.width.pt() / sheet.drawing.width, room.height.pt() / sheet.drawing.height)
          align(center, draw(sheet.drawing, factor, ground: white))
        }))
      },
    ))
    if sheet.drawing != none { block(spacing: 5pt, legend()) }
    if card.midnight { text(8pt, words.midnight) }
    if number < count { h(1fr) + bold(words.continued) }
  }
}
