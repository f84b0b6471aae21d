// Pages that hold only their number, to be laid over those of a dossier.
#set page(paper: "a4", margin: (x: 18mm, bottom: 8mm), fill: none)
#set text(7.5pt, font: "Libertinus Serif", weight: "bold", fill: rgb("#5a6775"))
#for label in json(bytes(sys.inputs.labels)) {
  page(place(bottom + right, label))
}
