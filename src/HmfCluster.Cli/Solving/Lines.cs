namespace HmfCluster.Cli.Solving;

/// <summary>Cuts a stream into lines, without ever holding more of one than a limit.</summary>
internal static class Lines
{
    /// <summary>Each line that is not blank, and null for one that is too long. A line lasts until the next.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>?> In(Stream input, int mostBytes)
    {
        var buffer = new byte[1 << 16];
        using var line = new MemoryStream();
        var isOver = false;
        while (!isOver)
        {
            var count = input.Read(buffer);

            // The last line may lack its end.
            isOver = count == 0;
            var rest = isOver ? "\n"u8.ToArray() : buffer.AsMemory(0, count);
            while (!rest.IsEmpty)
            {
                var end = rest.Span.IndexOf((byte)'\n');
                if (line.Length <= mostBytes)
                    line.Write(end < 0 ? rest.Span : rest.Span[..end]);
                if (end < 0)
                    break;

                var whole = line.GetBuffer().AsMemory(0, (int)line.Length);
                if (whole.Length > mostBytes)
                    yield return null;
                else if (whole.Span.ContainsAnyExcept(" \t\r"u8))
                    yield return whole;
                line.SetLength(0);
                rest = rest[(end + 1)..];
            }
        }
    }
}
