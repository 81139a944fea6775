#import "common.typ": *
#show: sheets.with(flipped: true)
#let words = data.words
// In points: the page's room, less the column of names.
#let (names, axis) = (74, 683)

#let chart(depot) = {
  let factor = axis / depot.axis.width
  grid(
    columns: (names * 1pt, axis * 1pt),
    stroke: (bottom: rule),
    grid.header(
      grid.cell(inset: (right: 4pt), align: horizon, fitted(text(7pt, fill: grey, depot.title))),
      draw(depot.axis, factor),
    ),
    ..depot.rows.map(row => (
      grid.cell(breakable: false, inset: (y: 3pt, right: 4pt), stack(
        spacing: 4pt,
        fitted(text(9pt, bold(row.name)) + if row.mark != "" { text(7pt, bold(" ! " + row.mark)) }), fitted(text(7pt, row.hours)), fitted(text(7pt, fill: grey, row.labour)),
        ..if row.report != "" { (fitted(text(7pt, row.report)),) },
      )),
      grid.cell(breakable: false, stack(..row.lines.map(each => draw(each, factor)))),
    )).flatten(),
  )
}

#if data.depots == () and data.uncovered == () { frame.nothing }
#for depot in data.depots {
  pagebreak(weak: true)
  head(depot.title, depot.lead, dates: depot.dates)
  if depot.rows != () {
    block(below: 6pt, legend(bars: true))
    chart(depot)
  }
  if depot.suspended != () {
    block(above: 16pt, sticky: true, text(11pt, bold(words.suspended)))
    grid(
      columns: (1fr,) * 6, inset: (y: 4pt, right: 8pt),
      ..depot.suspended.map(((name, hours)) => fitted(name + h(6pt) + text(8pt, fill: grey, hours))),
    )
  }
}
#if data.uncovered != () {
  pagebreak(weak: true)
  head(words.uncovered, words.everywhere)
  set text(8.5pt)
  table(
    columns: (90pt, 105pt, 105pt, 66pt, 1fr), stroke: (_, _) => (bottom: rule), inset: (x: 4pt, y: 5pt),
    table.header(..words.columns.map(word => text(fill: grey, word))),
    ..data.uncovered.map(((..brief, reason)) => (..brief.map(fitted), reason)).flatten().map(cell => table.cell(breakable: false, cell)),
  )
}
