// Lays out a document of reports/documents/blocks.py. Its strings are data, never markup.
#let doc = json(bytes(sys.inputs.document))
#let (ink, muted, rule, brand) = ("#1c2733", "#5a6775", "#d5dce4", "#14568c").map(rgb)
#let colour(tone) = rgb((
  good: "#1a6b45", bad: "#b3261e", doubt: "#8a5300", caution: "#8a5300", waiting: "#14568c",
).at(tone, default: "#5a6775"))
#let wash(tone) = colour(tone).lighten(93%)

// A word too long for a column breaks after a hyphen or a slash, or else into short pieces.
#let (long-word, stretch) = (regex("\S{23,}"), regex("[^-/]+[-/]?|[-/]"))
#let pieces(s) = s.clusters().chunks(if s.len() > 12 { 4 } else { 12 }).map(c => box(c.join())).join()
#let words(s) = if s.contains(long-word) {
  show long-word: it => it.text.matches(stretch).map(found => pieces(found.text)).join()
  s
} else { s }
// A margin has little room, and characters shown by their numbers take much.
#let cut(s, most) = if s.clusters().len() > most { s.clusters().slice(0, most).join() + "…" } else { s }
#let small(s) = text(8pt, fill: muted, words(s))
#let badge(b) = text(fill: colour(b.tone), weight: "bold")[#b.sign~#b.label]
#let value(v) = if type(v) == dictionary { badge(v) } else { words(v) }

#let name(d) = d.title + " · " + d.subject
#set document(title: name(doc.documents.first()))
#set text(font: doc.fonts, size: 10pt, fill: ink, lang: doc.language, fallback: false)
#set par(leading: 0.5em, spacing: 0.8em)
#let margin = (x: 18mm, top: 27mm, bottom: 20mm)
#set page(
  paper: "a4",
  margin: margin,
  header-ascent: 4mm,
  footer-descent: 4mm,
  header: block(stroke: (bottom: 0.6pt + brand), inset: (bottom: 2mm), grid(
    columns: (1fr, auto, auto),
    align: bottom,
    text(8.5pt)[*#doc.project.code* #h(0.4em) #words(cut(doc.project.name, 200))],
    pad(left: 4mm, align(right, text(8.5pt, weight: "bold", fill: colour("bad"),
      doc.marks.join(linebreak())))),
    if doc.logo { pad(left: 4mm, image("logo.png", height: 12mm)) },
  )),
  background: if doc.watermark != "" {
    rotate(-40deg, text(80pt, weight: "bold", fill: luma(236), doc.watermark))
  },
)
#set heading(bookmarked: false)
#show heading: set text(fill: brand, weight: "semibold")
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(10.5pt)
#show heading: set block(above: 1.25em, below: 0.65em)
#show heading.where(level: 2): set block(above: 1em, below: 0.5em)

#let lined(..arguments) = table(
  stroke: (bottom: 0.4pt + rule, rest: none), inset: (x: 3pt, y: 3.5pt), ..arguments,
)

#let data-table(b) = {
  set text(8.5pt)
  lined(
    columns: b.widths.map(width => width * 1fr),
    align: (x, y) => (if b.numeric.at(x) { right } else { left })
      + (if y == 0 { bottom } else if b.blank { horizon } else { top }),
    inset: (x, _) => if b.blank { (x: 3pt, y: 6.5pt) } else {
      let after-number = x > 0 and b.numeric.at(x - 1) and not b.numeric.at(x)
      (left: if after-number { 9pt } else { 3pt }, right: 3pt, y: 2.4pt)
    },
    ..if b.blank { (stroke: 0.4pt + muted) },
    fill: (_, y) => if y == 0 { wash("waiting") },
    table.header(..b.head.map(cell => text(8pt, weight: "semibold", words(cell)))),
    ..b.rows.flatten().map(value),
  )
}

#let draw(b) = if b.type == "heading" {
  if b.new_page { pagebreak(weak: true) }
  heading(level: b.level, bookmarked: doc.documents.len() == 1, words(b.text))
} else if b.type == "paragraph" {
  block(sticky: b.leads, if b.quiet { small(b.text) } else { words(b.text) })
} else if b.type == "bullets" {
  text(8.5pt, list(..b.items.map(words)))
} else if b.type == "notice" {
  block(width: 100%, fill: wash(b.tone), stroke: (left: 2pt + colour(b.tone)), 
    inset: (x: 6pt, y: 3.5pt), spacing: 3pt, text(8.5pt)[#if b.label != "" [*#b.label:* ]#words(b.text)])
} else if b.type == "facts" {
  set text(if b.tight { 8.5pt } else { 9pt })
  lined(
    columns: if b.columns == 1 { (1fr, 2.4fr) } else { (1.15fr, 1fr) * b.columns },
    ..if b.tight { (inset: (x: 3pt, y: 2.4pt)) },
    ..b.rows.map(((label, v)) => (text(fill: muted, words(label)), value(v))).flatten(),
  )
} else if b.type == "rules" {
  set text(8pt)
  lined(
    columns: (38mm, 1fr),
    ..b.rows.map(((title, said)) => (strong(words(title)), words(said))).flatten(),
  )
} else if b.type == "outcome" {
  let panel(p) = grid.cell(fill: wash(p.badge.tone), stroke: (left: 3pt + colour(p.badge.tone)))[
    #small(p.label) \ #text(15pt, badge(p.badge)) \ #small(p.detail)
  ]
  grid(columns: (1fr,) * b.panels.len(), gutter: 3mm, inset: (x: 8pt, y: 5pt), ..b.panels.map(panel))
} else if b.type == "figures" {
  let one(f) = [#small(f.label) \ #text(13pt, weight: "semibold", f.value) \ #small(f.detail)]
  block(spacing: 3mm, grid(columns: (auto,) * b.items.len(), gutter: 1fr, ..b.items.map(one)))
} else if b.type == "checks" {
  set text(if b.tight { 8.5pt } else { 9pt })
  let gap = if b.tight { h(0.4em) } else { linebreak() }
  lined(columns: (if b.items.all(c => c.status == "pass") { 17mm } else { 25mm }, 1fr),
    ..if b.tight { (inset: (x: 3pt, y: 2.4pt)) }, ..b.items.map(c => (
    badge(c.badge), [*#words(c.title)* #h(0.4em) #small(c.clause) #gap #words(c.message)],
  )).flatten().map(table.cell.with(breakable: false)))
} else if b.type == "table" {
  block(breakable: not b.short, data-table(b))
} else if b.type == "beside" {
  grid(columns: (1fr,) * b.blocks.len(), gutter: 6mm, ..b.blocks.map(draw))
} else if b.type == "charts" {
  let one(c) = grid.cell(breakable: false)[
    #block(below: 2pt, text(9pt, weight: "semibold", words(c.title)))
    #image(bytes(c.svg), format: "svg", width: 100%)
  ]
  grid(columns: (1fr,) * b.columns, gutter: 4mm, ..b.items.map(one))
} else if b.type == "signatures" {
  let one(s) = grid.cell(breakable: false)[
    #block(width: 100%, below: 4pt, stroke: (bottom: 0.4pt + muted),
      image(bytes(s.svg), format: "svg", height: 12mm))
    #text(9pt)[*#words(s.title)* \ #s.lines.map(words).join(linebreak())] \
    #small(s.standing + " SHA-256:") \ #text(6pt, font: "DejaVu Sans Mono", s.digest)
  ]
  grid(columns: (1fr, 1fr), gutter: 6mm, ..b.items.map(one))
} else if b.type == "signers" {
  let drawing(s) = if s.svg != "" { image(bytes(s.svg), format: "svg", height: 11mm) }
  let said(s) = grid.cell(stroke: (top: 0.4pt + muted), inset: (top: 3pt))[
    #text(8.5pt, strong(words(s.title))) \ #s.lines.map(small).join(linebreak())
  ]
  grid(columns: (1fr,) * 3, column-gutter: 5mm,
    ..b.items.enumerate().map(((x, s)) => grid.cell(x: x, y: 0, drawing(s))),
    ..range(b.items.len(), 3).map(_ => none), ..b.items.map(said))
} else if b.type == "cover" {
  v(28mm)
  block(below: 8mm, text(30pt, weight: "semibold", fill: brand, words(b.title)))
  block(below: 5mm, text(17pt, words(b.name)))
  block(below: 14mm, text(13pt, fill: muted, words(b.subject)))
} else if b.type == "wall" {
  let px = b.scale * 1pt
  let at(x, y, body) = place(dx: 11mm + x * px, dy: y * px, body)
  let tick = text.with(6.5pt, fill: muted)
  block(width: 100%, height: b.height * px + 4mm, breakable: false, {
    for (y, label) in b.levels {
      at(0, y, line(length: b.width * px, stroke: 0.3pt + rule))
      place(dy: y * px - 2pt, box(width: 10mm, align(right, tick(label))))
    }
    for (x, label) in b.chainages { at(x - 40, b.height, box(width: 80 * px, align(center, tick(label)))) }
    for (x, y, look) in b.anchors {
      at(x, y, box(width: (b.cell - 3) * px, height: 36 * px, radius: 2pt, fill: wash(look.tone),
        stroke: 0.4pt + colour(look.tone), align(center + horizon, par(leading: 0.3em,
          text(12 * px)[#text(fill: colour(look.tone), look.sign) \ #look.label]))))
    }
  })
} else if b.type == "legend" {
  block(sticky: true, text(8.5pt, b.items.map(each => box(badge(each))).join(h(1.2em))))
} else {
  panic("Unknown block", b.type)
}

#let opening(d) = if d.blocks.len() == 0 or d.blocks.first().type != "cover" { block(below: 3mm, grid(
  columns: (1fr, auto),
  column-gutter: 6mm,
  {
    block(below: 2.5mm, text(fill: brand)[
      #text(20pt, weight: "semibold", words(d.title)) #h(2mm) #text(12pt, words(d.number))
    ])
    text(13pt, words(d.subject))
    for proof in (d.seal, d.signer).filter(each => each != none) {
      block(above: 2mm, par(leading: 0.3em)[
        #small(proof.label) \ #text(7pt, font: "DejaVu Sans Mono", proof.digest)
      ])
    }
  },
  if d.seal != none { link(d.seal.url, image(bytes(d.seal.svg), format: "svg", width: 27mm)) },
)) }

// Each part is a list of (number, blocks), as reports/documents/first_page.py explains.
#let first-page(d) = context {
  let parts = d.first_page
  let form(part, most) = part.filter(((number, _)) => number <= most).last()
  let body(most) = opening(d) + parts.map(part => form(part, most).last().map(draw).join()).join()
  let (width, height) = (210mm - 2 * margin.x, 297mm - margin.top - margin.bottom)
  let numbers = parts.join().map(array.first).dedup().sorted()
  let most = numbers.find(n => n == numbers.last() or measure(body(n), width: width).height <= height)
  body(most)
  pagebreak()
  let shortened = parts.filter(part => form(part, most).first() > 0)
  if shortened != () { heading(doc.continued) }
  for part in shortened { part.first().last().map(draw).join() }
}

#let footer(d) = text(7.5pt, fill: muted, grid(
  columns: (1fr, auto),
  column-gutter: 6mm,
  [#d.title #words(d.number) · #words(cut(d.subject, 120)) #if doc.footnote != "" [\ #doc.footnote]],
  if doc.page_label != "" {
    context doc.page_label
      .replace("{page}", str(here().page()))
      .replace("{pages}", str(counter(page).final().first()))
  },
))

#for d in doc.documents {
  set page(footer: footer(d))
  // By which the binder finds where each begins.
  if doc.documents.len() > 1 { place(hide(heading(bookmarked: true, "·"))) }
  if d.first_page == () { opening(d) } else { first-page(d) }
  for b in d.blocks { draw(b) }
}
