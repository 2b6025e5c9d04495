namespace FastMom.Cli.Terminal;

/// <summary>Columns of plain text under a heading. Rows are never wrapped, so a pipe gets the same lines as a terminal.</summary>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> rows = [];

    /// <summary>How many of the first columns hold words, and are aligned left. The others hold numbers.</summary>
    public int TextColumns { get; init; }

    public void Add(params string[] cells) => rows.Add(cells);

    /// <summary>Writes an empty line and the table, unless it has no rows.</summary>
    public void WriteAsParagraph(TextWriter writer)
    {
        if (rows.Count > 0)
        {
            writer.WriteLine();
            WriteTo(writer);
        }
    }

    public void WriteTo(TextWriter writer)
    {
        int[] widths = [.. headings.Select((heading, column) => rows.Select(row => row[column].Length).Append(heading.Length).Max())];
        WriteRow(headings);
        WriteRow(Array.ConvertAll(widths, width => new string('-', width)));
        rows.ForEach(WriteRow);

        void WriteRow(string[] cells) => writer.WriteLine(
            string.Join("  ", cells.Select((cell, column) =>
                column < TextColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]))).TrimEnd());
    }
}
