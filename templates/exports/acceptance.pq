let
    Page = (after) => Json.Document(Web.Contents("{{ site }}", [
        RelativePath = "api/v1/acceptance/",
        Query = [project = "{{ project.code }}", page_size = "1000", after = after],
        Headers = [Authorization = "Bearer TOKEN"]
    ])),
    Pages = List.Generate(
        () => Page(""),
        each _ &lt;&gt; null,
        each if [next] = null then null else Page(List.Last([results])[changed_at]),
        each [results]
    ),
    // An anchor that changes meanwhile comes twice. Keep its later row.
    Rows = Table.FromRecords(List.Reverse(List.Combine(Pages)), null, MissingField.UseNull),
    Latest = Table.Distinct(Table.Buffer(Rows), "anchor_id"),
    Worded = Table.TransformColumns(Latest, {"doubts",
        each Text.Combine(List.Transform(_, (doubt) => doubt[message]), " "), type text}),
    Figures = List.Select(Table.ColumnNames(Worded),
        each List.Contains({"kn", "mm", "m"}, List.Last(Text.Split(_, "_"))))
in
    Table.TransformColumnTypes(Worded, List.Transform(Figures, each {_, type number})
        &amp; { {"tested_on", type date}, {"decided_at", type datetimezone} }, "en-US")
