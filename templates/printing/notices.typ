#import "common.typ": *
#show: sheets
#let words = data.words

// A time with words to it is wrapped, as it would be too small to read on one line.
#let hour(time) = if " " in time { text(8pt, bold(time)) } else { fitted(text(11pt, bold(time))) }

#let row(day) = (
  fitted(day.date),
  fitted(day.duty),
  day.doing,
  ..day.times.slice(0, 2).map(time => fitted(text(fill: grey, time))),
  stack(spacing: 3pt, ..if day.reports { (text(7pt, words.report),) }, hour(day.times.at(2))),
  hour(day.times.at(3)),
  text(8pt, (..day.remarks, ..day.warnings.map(warning => bold("! " + warning))).join(linebreak(), default: "")),
).map(cell => table.cell(fill: if day.free { luma(232) }, cell))

#if data.notices == () { frame.nothing }
#for notice in data.notices {
  pagebreak(weak: true)
  head(notice.title, notice.lead)
  par(notice.intro)
  table(
    columns: (66pt, 40pt, 78pt, 46pt, 46pt, 46pt, 46pt, 1fr),
    align: (x, _) => horizon + if 3 <= x and x <= 6 { right } else { left },
    stroke: (x, _) => (y: rule, left: if x in (3, 5, 7) { rule }),
    inset: (x: 4pt, y: 6pt),
    table.header(..(
      // A second page must say whose it is.
      table.cell(colspan: 3, fitted(text(8pt, notice.title))),
      table.cell(colspan: 2, align: center, words.old),
      table.cell(colspan: 2, align: center, words.new),
      [],
      ..(words.date, words.duty, words.doing, ..(words.clock_in, words.clock_out) * 2, words.remarks).map(word => text(8pt, word)),
    )),
    ..notice.days.map(row).flatten(),
  )
  par(text(8.5pt, words.card))
  if notice.midnight { par(text(8.5pt, words.midnight)) }
  if notice.suspended { par(text(8.5pt, words.suspended)) }
  for (title, ..lines) in notice.straddles {
    block(width: 100%, stroke: 1pt, inset: 9pt, breakable: false, {
      text(8pt, fill: grey, words.straddles) + linebreak() + bold(title)
      for each in lines { linebreak() + each }
    })
  }
}
