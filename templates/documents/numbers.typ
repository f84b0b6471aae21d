// Pages that hold only their number, and maybe a caution, to be laid over those of a dossier.
#set page(paper: "a4", margin: (x: 18mm, top: 6mm, bottom: 7mm), fill: none)
#set text(7.5pt, font: "Libertinus Serif", weight: "bold", fill: rgb("#5a6775"))
#for (label, caution) in json(bytes(sys.inputs.labels)) {
  page({
    place(bottom + right, label)
    if caution != "" { place(top + center, text(10pt, fill: rgb("#b3261e"), caution)) }
  })
}
