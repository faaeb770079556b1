namespace HmfCluster.Storage.Checkpoints;

/// <summary>The method definitions, which the other tables refer to by number.</summary>
internal static class MethodsTable
{
    public static List<string> Read(CheckpointFile file) =>
        [.. file.Rows("SELECT definition FROM methods ORDER BY id").Select(row => row.GetString(0))];

    /// <summary>Adds the definition if it is new.</summary>
    public static long IdOf(CheckpointFile file, string definition) =>
        (long)(
            file.Execute("SELECT id FROM methods WHERE definition = $1", definition)
            ?? file.Execute("INSERT INTO methods (definition) VALUES ($1) RETURNING id", definition)!
        );
}
