// An uploaded logo, at the size that it has in a page's header.
#set page(width: auto, height: 12mm, margin: 0pt, fill: white)
#context {
  let logo = image.with(read("logo", encoding: none))
  let width = calc.clamp(measure(logo(height: 12mm)).width.mm(), 1, 48) * 1mm
  logo(width: width, height: 12mm, fit: "contain")
}
