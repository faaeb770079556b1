using Microsoft.Data.Sqlite;

namespace HmfCluster.Tests.Harness;

/// <summary>A curious user's script: it fetches one row of a query, and then waits.</summary>
internal sealed class IdleReader : IDisposable
{
    private readonly SqliteConnection connection;
    private readonly SqliteCommand command;
    private readonly SqliteDataReader rows;

    public IdleReader(string database)
    {
        connection = new($"Data Source={database};Mode=ReadOnly;Pooling=false");
        connection.Open();
        command = new("SELECT * FROM sqlite_schema", connection);
        rows = command.ExecuteReader();
        Assert.True(rows.Read());
    }

    public void Dispose()
    {
        rows.Dispose();
        command.Dispose();
        connection.Dispose();
    }
}
