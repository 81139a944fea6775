#import "common.typ": *
#show: sheets
#let words = data.words

#let row(day) = (
  day.date,
  fitted(day.duty),
  day.doing,
  ..day.times.slice(0, 2).map(time => text(fill: grey, time)),
  ..day.times.slice(2).map(time => text(11pt, bold(time))),
  text(8pt, day.remarks.join("\n", default: "")),
).map(cell => table.cell(fill: if day.free { luma(232) }, cell))

#if data.notices == () { frame.nothing }
#for notice in data.notices {
  pagebreak(weak: true)
  head(notice.title, notice.lead)
  par(words.intro)
  table(
    columns: (66pt, 46pt, 88pt, 46pt, 46pt, 46pt, 46pt, 1fr),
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
  if notice.suspended { par(text(8.5pt, words.suspended)) }
  for (title, ..lines) in notice.straddles {
    block(width: 100%, stroke: 1pt, inset: 9pt, breakable: false, {
      text(8pt, fill: grey, words.straddles) + linebreak() + bold(title)
      for each in lines { linebreak() + each }
    })
  }
}
