// The look of an article. `article.py` appends the content, and calls the functions below.
#let ink = rgb("#00507f")

#let article(name, author, series, made, body) = {
  set document(title: name, author: author)
  set text(font: ("Libertinus Serif", "STIXGeneral", "DejaVu Sans"), size: 10.5pt, lang: "en")
  set page(paper: "a4", margin: (x: 21mm, top: 22mm, bottom: 22mm), numbering: "1", header: context {
    set text(8.5pt, fill: luma(70))
    [#series #h(1fr) #if here().page() == 1 { made } else { emph(name) }]
  })
  set par(justify: true, leading: 0.56em, spacing: 1em)
  set smartquote(enabled: false)
  show heading: set block(above: 1.4em, below: 0.75em)
  show heading.where(level: 1): set text(12.5pt)
  show heading.where(level: 2): set text(10.5pt)
  show link: set text(fill: ink)
  show "ℛ": set text(font: "New Computer Modern Math") // as in the formulas
  show raw: set text(font: "DejaVu Sans Mono", size: 7.8pt)
  show raw.where(block: true): it => block(width: 100%, inset: 6pt, fill: if it.lang != none { luma(246) }, it)
  show quote.where(block: true): it => block(inset: (left: 9pt, y: 3pt), stroke: (left: 1.5pt + luma(170)), it.body)
  show math.equation.where(block: false): box
  show figure.where(kind: table): set block(breakable: true)
  show table: set text(9pt)
  show table: set par(justify: false)
  show table: set align(left)
  show table: it => block(stroke: (y: 0.7pt), inset: (y: 1pt), it)
  show table.cell.where(y: 0): strong
  set table(stroke: none, inset: (x: 5pt, y: 3.2pt))
  set table.hline(stroke: 0.4pt)
  body
}

#let opening(author, title) = align(center, {
  set par(justify: false)
  block(above: 1.6em, below: 1.2em, text(19pt, weight: "bold", title))
  if author != "" { text(11.5pt, author) }
})

#let byline(body) = pad(x: 12mm, align(center, { set par(justify: false); text(9.5pt, body) }))

#let abstract(labelled, body) = pad(x: 10mm, y: 0.7em, text(9.5pt, {
  if labelled { align(center, strong[Abstract]) }
  body
}))

#let notice(body) = block(width: 100%, inset: (left: 9pt, y: 4pt), stroke: (left: 1.5pt + ink), {
  set par(justify: false)
  body
})

// What is wider than the room that it has is shrunk to fit.
#let fitted(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { body } else { scale(room.width / width * 100%, reflow: true, box(width: width, body)) }
})

#let equation(number, formula) = block(width: 100%, spacing: 1em, context {
  let side = if number == "" { 0pt } else { measure(number).width + 6pt }
  grid(columns: (side, 1fr, side), align: (left, center + horizon, right + horizon), [], fitted(formula), number)
})

// Typst refuses a link to a label that is missing or stands twice, so places are looked up by name.
#let spot(name) = [#metadata(name)<spot>]
#let to-spot(names, body) = context {
  let found = names.map(name => query(<spot>).filter(each => each.value == name)).flatten()
  if found == () { body } else { link(found.first().location(), body) }
}

#let lead-in(body) = block(width: 100%, sticky: true, body)
#let picture(body) = block(width: 100%, above: 1.3em, below: 0.5em, sticky: true, align(center, body))
#let caption(body) = block(inset: (x: 6mm), below: 1.4em, breakable: false, text(9pt, body))
#let unbroken(body) = block(width: 100%, breakable: false, body)
#let claims(body) = { show table: set text(8pt); body }
#let verdict(body) = text(0.88em, fill: luma(60), body)
#let entry(body) = { set par(hanging-indent: 1.2em); block(text(9.5pt, par(body))) }
#let horizontalrule = line(length: 100%, stroke: 0.4pt)

