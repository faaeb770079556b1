using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace HmfCluster.Tests;

/// <summary>Reads the compiled assemblies, which show what the code really uses.</summary>
public partial class ArchitectureTests
{
    [Theory]
    [InlineData("HmfCluster.Core", "MathNet")]
    [InlineData("HmfCluster.Sweeps", "HmfCluster.Core")]
    [InlineData(
        "HmfCluster.Storage",
        "HmfCluster.Core",
        "HmfCluster.Sweeps",
        "Tomlyn",
        "Microsoft.Data.Sqlite",
        "SQLitePCLRaw",
        "PureHDF",
        "CsvHelper"
    )]
    [InlineData(
        "HmfCluster.Reports",
        "HmfCluster.Core",
        "HmfCluster.Sweeps",
        "HmfCluster.Storage",
        "ScottPlot",
        "SkiaSharp"
    )]
    [InlineData(
        "HmfCluster.Actors",
        "HmfCluster.Core",
        "HmfCluster.Sweeps",
        "HmfCluster.Storage",
        "Akka",
        "Google.Protobuf",
        "Microsoft.Win32.Primitives",
        "Nerdbank.Streams",
        "Serilog"
    )]
    public void A_project_uses_only_what_it_may(string project, params string[] allowed) =>
        Assert.All(Assembly.Load(project).GetReferencedAssemblies(), used =>
            Assert.Contains(allowed.Append("System"), prefix => used.Name.StartsWith(prefix, StringComparison.Ordinal))
        );

    [Theory]
    [InlineData("HmfCluster.Core", true)]
    [InlineData("HmfCluster.Sweeps", true)]
    [InlineData("HmfCluster.Storage", false)]
    public void Only_the_functional_core_is_free_of_files_clocks_threads_and_chance(string project, bool pure)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load(project).Location));
        var metadata = image.GetMetadataReader();
        var effects = metadata
            .MemberReferences.Select(metadata.GetMemberReference)
            .Where(member => member.Parent.Kind == HandleKind.TypeReference)
            .Select(member => (Type: metadata.GetTypeReference((TypeReferenceHandle)member.Parent), member.Name))
            .Select(member =>
                string.Join(
                    '.',
                    new[] { member.Type.Namespace, member.Type.Name, member.Name }.Select(metadata.GetString)
                )
            )
            .Where(name => Effect().IsMatch(name))
            .ToList();
        Assert.True(effects.Count == 0 == pure, string.Join(", ", effects));
    }

    [Theory]
    [InlineData("HmfCluster.Core")]
    [InlineData("HmfCluster.Sweeps")]
    public void The_functional_core_has_no_static_variable(string project) =>
        Assert.DoesNotContain(
            Assembly
                .Load(project)
                .GetTypes()
                .Where(type => !type.IsDefined(typeof(CompilerGeneratedAttribute)))
                .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)),
            field => !field.IsInitOnly && !field.IsLiteral
        );

    [Theory]
    [InlineData("HmfCluster.Sweeps")]
    [InlineData("HmfCluster.Storage")]
    [InlineData("HmfCluster.Reports")]
    [InlineData("HmfCluster.Actors")]
    [InlineData("hmf")]
    public void Only_the_library_has_public_types(string project) =>
        Assert.Empty(Assembly.Load(project).GetExportedTypes());

    // The compiler's own iterators ask for the thread's id.
    [GeneratedRegex(
        @"^System\.(IO\.|Net\.|Console\.|Random\.|Guid\.New|TimeProvider\.|DateTime(Offset)?\.get_(Utc)?(Now|Today)"
            + @"|Environment\.(?!get_CurrentManagedThreadId)|Diagnostics\.(Stopwatch|Process|Trace)"
            + @"|Threading\.(Thread|Timer|Tasks))"
    )]
    private static partial Regex Effect();
}
