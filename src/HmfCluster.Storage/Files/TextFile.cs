using System.Text;
using HmfCluster.Core.Methods;

namespace HmfCluster.Storage.Files;

/// <summary>Reads a user's text file, however it was saved.</summary>
internal static class TextFile
{
    public const int MaxBytes = MaxMebibytes << 20;
    private const int MaxMebibytes = 4;

    /// <summary>
    /// Stands for a byte of a legacy code page. Which page is unknown, so it may appear in comments but not in values.
    /// </summary>
    public const char Undecodable = '\u2370';

    /// <summary>The text, with every line ending as "\n".</summary>
    public static string Read(string path, int maxMebibytes = MaxMebibytes)
    {
        var bytes = ReadBytes(path, maxMebibytes);
        using var reader = new StreamReader(
            new MemoryStream(bytes),
            Unmarked(bytes),
            detectEncodingFromByteOrderMarks: true
        );
        var text = reader.ReadToEnd().Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\u001A', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException($"{path}: this is not a text file; save it as plain text")
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n')
                .Replace('\uFFFD', Undecodable);
    }

    /// <summary>Opens a file that may be too large to hold as text.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, e);
        }
    }

    /// <summary>A piece of a file, short and harmless enough to print.</summary>
    public static string Excerpt(string text)
    {
        var trimmed = text.Trim(' ', '\t', '\n');
        var shown = string.Concat(trimmed.Take(80).Select(c => char.IsControl(c) ? ' ' : c));
        return Names.WithOddSpacesNamed(shown) + (trimmed.Length > 80 ? "..." : "");
    }

    // Reading up to the limit, not asking for the length, also bounds pipes and devices.
    private static byte[] ReadBytes(string path, int maxMebibytes)
    {
        var limit = maxMebibytes << 20;
        try
        {
            using var stream = Open(path);
            var hasSmallLength = stream.CanSeek && stream.Length > 0 && stream.Length < limit;
            var buffer = new byte[hasSmallLength ? stream.Length : limit + 1];
            var count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return count <= limit
                ? buffer[..count]
                : throw new InputException($"{path}: the file is over the limit of {maxMebibytes} MiB");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, e);
        }
    }

    private static InputException Unreadable(string path, Exception e)
    {
        if (Directory.Exists(path))
            return new($"{path}: this is a folder, not a file");
        return new($"{path}: {(File.Exists(path) ? e.Message : "no such file")}");
    }

    /// <summary>Without a byte-order mark, UTF-16 shows itself by the zero in every other byte.</summary>
    public static Encoding Unmarked(byte[] bytes) =>
        bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
}
