using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// A build task that copies fonts out of an Avalonia library, which is the form in which NuGet has the KaTeX fonts.
/// MSBuild compiles it by itself; it is no part of the product.
/// </summary>
public sealed class ExtractFonts : Task
{
    /// <summary>The embedded resource in which such a library keeps all its files.</summary>
    private const string Archive = "!AvaloniaResources";

    private const int KnownVersion = 2;

    [Required]
    public string Library { get; set; } = "";

    /// <summary>Where to write each font. Its file name picks it.</summary>
    [Required]
    public string[] Fonts { get; set; } = [];

    public override bool Execute()
    {
        var files = ReadArchive();
        foreach (var path in Fonts)
        {
            if (files.TryGetValue(Path.GetFileName(path), out var font))
                File.WriteAllBytes(path, font);
            else
                Log.LogError($"{Library} has no {Path.GetFileName(path)}");
        }
        return !Log.HasLoggedErrors;
    }

    /// <summary>The archive is an index, with the path, offset and size of each file, and then the files.</summary>
    private Dictionary<string, byte[]> ReadArchive()
    {
        var library = Assembly.Load(File.ReadAllBytes(Library));
        var stream = library.GetManifestResourceStream(Archive) ?? throw new IOException($"{Library} has no {Archive}");
        using var reader = new BinaryReader(stream);
        var indexLength = reader.ReadInt32();
        var startOfFiles = stream.Position + indexLength;
        if (reader.ReadInt32() != KnownVersion)
            throw new IOException($"{Archive} in {Library} has an unknown version");

        var index = Enumerable
            .Range(0, reader.ReadInt32())
            .Select(_ => (Path: reader.ReadString(), Offset: reader.ReadInt32(), Size: reader.ReadInt32()))
            .ToList();
        var files = new Dictionary<string, byte[]>();
        foreach (var (path, offset, size) in index)
        {
            stream.Position = startOfFiles + offset;
            files[Path.GetFileName(path)] = reader.ReadBytes(size);
        }
        return files;
    }
}
