// What the print-outs share. They use black and greys only, and show `data` as text, never as markup.
#let data = json(bytes(sys.inputs.data))
#let frame = data.frame
#let grey = luma(70)
#let rule = 0.5pt + luma(150)

// The bundled font has one weight, so emphasis is an outline.
#let bold(body) = context text(stroke: text.size * 0.03 + black, body)

// A name with no space in it may be wider than its place, and is then made smaller.
#let fitted(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { body } else { scale(room.width / width * 100%, reflow: true, box(width: width + 0.1pt, body)) }
})

#let sheets(flipped: false, body) = {
  set document(title: frame.title + " / " + frame.names)
  set text(font: ("Noto Sans CJK JP", "Libertinus Serif"), size: 9.5pt, lang: frame.language, cjk-latin-spacing: none)
  set page(
    paper: "a4",
    flipped: flipped,
    margin: (x: 42pt, top: 56pt, bottom: 44pt),
    header: {
      set text(8pt, fill: grey)
      grid(
        columns: (1fr, auto), column-gutter: 12pt, align: horizon,
        fitted(frame.names),
        if frame.warning != "" { box(stroke: 1.2pt, inset: 4pt, text(9pt, fill: black, bold(frame.warning))) },
      )
    },
    footer: context text(8pt, fill: grey, frame.origin + h(1fr) + counter(page).display("1 / 1", both: true)),
    foreground: if frame.watermark != "" { rotate(-30deg, text(90pt, fill: luma(0, 6%), upper(frame.watermark))) },
  )
  show heading: it => it.body
  body
}

// The title is also the page's bookmark.
#let head(title, lead, dates: frame.dates) = block(width: 100%, below: 10pt, stroke: (bottom: 1.2pt), inset: (bottom: 7pt), grid(
  columns: (1fr, auto), column-gutter: 16pt, row-gutter: 10pt, align: (left + bottom, right + bottom),
  grid.cell(colspan: 2, fitted(text(20pt, bold(heading(text(20pt, weight: "regular", title)))))),
  // A long list of dates wraps, and leaves the lead its room.
  fitted(lead), context box(width: calc.min(measure(dates).width + 1pt, 280pt), dates),
))

#let pens = (
  station: 0.5pt + luma(185),
  day: (thickness: 0.8pt, paint: grey, dash: (2pt, 3pt)),
  now: 1.6pt,
  hour: 0.5pt + luma(205),
  ground: 3pt + white,
  wait: 0.9pt,
  drive: 3.2pt,
  ride: (thickness: 1.8pt, dash: (5pt, 3pt)),
  transfer: (thickness: 3pt, dash: (0pt, 6pt), cap: "round"),
  "break": 5pt + luma(160),
  meal: 8pt + luma(110),
  sleep: 11pt,
  aboard: 3.2pt,
  standby: (thickness: 9pt, dash: (1.6pt, 1.6pt)),
  bar-drive: 8pt,
  bar-aboard: 3pt,
  bar-undriven: (thickness: 10pt, dash: (1.5pt, 2pt)),
  bar-ride: (thickness: 3pt, dash: (4pt, 2.5pt)),
  bar-transfer: (thickness: 3.4pt, dash: (0pt, 6pt), cap: "round"),
)
#let boxes = (bar-break: (white, 0pt), bar-meal: (white, 6pt), bar-sleep: (luma(200), 0pt))

#let stroke-of(kind, points) = {
  let points = points.map(((x, y)) => (x * 1pt, y * 1pt))
  let ((x, y), (right, bottom)) = (points.first(), points.last())
  if kind == "past" {
    place(polygon(fill: luma(0, 9%), ..points))
  } else if kind == "band" {
    place(dx: x, dy: y, rect(width: right - x, height: bottom - y, fill: luma(235)))
  } else if kind in ("pull_out", "pull_in") {
    place(dx: x - 3.5pt, dy: y, rect(width: 7pt, height: bottom - y, fill: white, stroke: 1.4pt))
  } else if kind in ("bar-pull_out", "bar-pull_in") {
    place(dx: x, dy: y - 3.3pt, rect(width: right - x, height: 6.6pt, fill: white, stroke: 1.4pt))
  } else if kind == "bar-standby" {
    place(dx: x, dy: y - 5pt, rect(width: right - x, height: 10pt, fill: white, stroke: (thickness: 1.4pt, dash: (4pt, 1.6pt))))
  } else if kind in boxes {
    let (fill, radius) = boxes.at(kind)
    place(dx: x, dy: y - 6pt, rect(width: right - x, height: 12pt, fill: fill, radius: radius, stroke: 0.7pt))
  } else if points.len() > 2 {
    place(polygon(fill: white, stroke: 1.3pt, ..points))
  } else {
    place(line(start: (x, y), end: (right, bottom), stroke: pens.at(kind, default: 0.9pt)))
  }
}

#let text-of(kind, words, x, y, anchor, size, ground) = {
  let words = text(size * 1pt, top-edge: 0.76em, bottom-edge: "baseline", words)
  let shift = (start: 0, middle: 0.5, end: 1).at(anchor) * 4000pt
  place(dx: x * 1pt - shift, dy: (y - 0.76 * size) * 1pt, box(width: 4000pt, align(
    (start: left, middle: center, end: right).at(anchor),
    box(fill: ground, outset: (x: 1pt, y: 1.2pt), if kind in ("place", "undriven", "now") { bold(words) } else { words }),
  )))
}

// A pixel of the drawing becomes `factor` points. `ground` hides the lines behind its words.
#let draw(drawing, factor, ground: none) = scale(factor * 100%, reflow: true, box(
  width: drawing.width * 1pt,
  height: drawing.height * 1pt,
  {
    set align(left)
    for (kind, points) in drawing.strokes { stroke-of(kind, points) }
    for each in drawing.texts { text-of(..each, ground) }
  },
))

#let legend(bars: false) = text(8pt, data.legend.map(((kind, name)) => {
  let upright = not bars and kind in ("pull_out", "aboard", "standby", "break", "meal", "sleep")
  let points = if kind == "band" { ((0, 0), (26, 12)) } else if upright { ((6, 0), (6, 12)) } else { ((1, 6), (26, 6)) }
  let kind = if bars and kind != "band" { "bar-" + kind } else { kind }
  box(baseline: 1.5pt, draw((width: if upright { 14 } else { 30 }, height: 12, strokes: ((kind, points),), texts: ()), 0.7)) + h(2pt) + name
}).join(h(12pt)))
