#import "common.typ": *
#show: sheets

#let facts(card) = grid(
  columns: card.facts.map(_ => 1fr), column-gutter: 8pt, row-gutter: 6pt,
  ..card.facts.map(fact => text(8.5pt, fill: grey, fact.at(0))),
  ..card.facts.map(fact => fitted(text(15pt, fact.at(1)))),
  ..card.facts.map(fact => fitted(text(8.5pt, fill: grey, fact.at(2)))),
)

#if data.cards == () { frame.nothing }
#for card in data.cards {
  for (number, sheet) in card.sheets.enumerate(start: 1) {
    let count = card.sheets.len()
    pagebreak(weak: true)
    head(card.title + if count > 1 { " (" + str(number) + "/" + str(count) + ")" }, card.lead)
    facts(card)
    block(height: 1fr, width: 100%, above: 10pt, below: 6pt, stroke: (y: rule), inset: (y: 8pt), layout(room => {
      let factor = calc.min(1, room.width.pt() / sheet.width, room.height.pt() / sheet.height)
      align(center, draw(sheet, factor, ground: white))
    }))
    legend()
    if number < count { h(1fr) + bold(card.continued) }
  }
}
