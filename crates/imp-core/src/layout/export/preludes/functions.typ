#set text(font: "DejaVu Sans Mono", size: 8pt, ligatures: false, hyphenate: false)
#set par(justify: false, first-line-indent: 0pt)
#set sub(typographic: false, size: 0.75em)
#let state(name, k) = text(rgb("056b50"), name + sub(k))
#let name(stem, k) = underline(offset: 0.2em, stroke: (thickness: 0.4pt, dash: "dotted"), stem) + sub(k)
#let part(k) = text(rgb("2347ba"), strong("D" + sub(k)))
#let key(word) = text(rgb("7b2ca3"), word)
#let mark(body) = highlight(fill: rgb("ffedb3"), body)
#let column(width, body) = box(width: width * 0.61em, body)

// What is too wide is scaled down.
#let fit(indent, body, side: left, ..options) = block(
  width: 100%, inset: (left: indent * 1.8em), breakable: false, spacing: 0.7em, ..options,
  layout(room => {
    let width = measure(body).width + 0.1pt
    align(side, scale(calc.min(1, room.width / width) * 100%, reflow: true, box(width: width, align(left, body))))
  }))
#let title(indent, body, sticky: true) = fit(indent, text(rgb("565d6d"), body), above: 2em, sticky: sticky)
#let rows(..cells) = fit(0, table(stroke: (_, y) => if y == 0 { (bottom: 0.4pt) }, inset: (x: 0.58em, y: 0.35em), ..cells))

// A tree is its width, the stretch of its conclusion, and its items as (x, row from below, content).
#let leaf(body) = if type(body) == dictionary { body } else {
  let width = measure(body).width
  (width: width, from: 0pt, to: width, items: ((0pt, 0, box(width: width + 1pt, body)),))
}
#let moved(tree, dx, up) = tree.items.map(((x, row, item)) => (x + dx, row + up, item))
#let stacked(..premises) = {
  let all = premises.pos().rev().map(leaf)
  let width = calc.max(..all.map(p => p.width))
  (width: width, from: 0pt, to: width, items: all.enumerate().map(((row, p)) => moved(p, (width - p.width) / 2, row)).join())
}
// With no label there is no bar.
#let rule(label, conclusion, ..premises) = {
  let (all, below, em) = (premises.pos().map(leaf), leaf(conclusion), text.size)
  let (items, x, from, to) = ((), 0pt, 0pt, 0pt)
  for (at, p) in all.enumerate() {
    if at == 0 { from = p.from } else { x += 1.8 * em }
    items += moved(p, x, 1)
    (to, x) = (x + p.to, x + p.width)
  }
  let bar = calc.max(below.width, to - from)
  let start = (from + to - bar) / 2
  let shift = calc.max(0pt, -start)
  let (end, own) = (start + bar, start + (bar - below.width) / 2)
  items += moved(below, own, 0)
  if label != none {
    let tag = leaf(text(0.8em, key(label)))
    items += ((start, 0.72, line(length: bar, stroke: 0.4pt)),) + moved(tag, end + 0.6 * em, 0.55)
    end += 0.6 * em + tag.width
  }
  (width: shift + calc.max(x, end), from: shift + own, to: shift + own + below.width, items: moved((items: items), shift, 0))
}
#let tree(indent, root) = {
  let root = leaf(root)
  let height = (calc.max(..root.items.map(item => item.at(1))) + 0.6) * 1.7em
  fit(indent, side: center, spacing: 1.1em, box(width: root.width, height: height,
    for (x, row, item) in root.items { place(bottom + left, dx: x, dy: -row * 1.7em, item) }))
}
