using HmfCluster.Core.Methods;

namespace HmfCluster.Core.InitialConditions;

/// <summary>The keys that choose a start, and the names that they take.</summary>
internal static class FamilyKeys
{
    public const string Covariance = "covariance";
    public const string Index = "index";

    private const string Polytrope = "polytrope";

    /// <summary>They serve in p, and stretched in θ.</summary>
    private static readonly ImmutableArray<(string Name, Shape Shape)> Shapes =
    [
        ("uniform", new Shape.Uniform()),
        ("gaussian", new Shape.Gaussian()),
        ("bimodal", new Shape.Bimodal()),
    ];

    private static readonly ImmutableArray<(string Name, IAngleLaw Law)> AngleLaws =
    [
        .. Shapes.Select(shape => (shape.Name, (IAngleLaw)shape.Shape)),
        ("von-mises", WellLaw.VonMises),
        ("cosine", WellLaw.Cosine),
    ];

    private static readonly ImmutableArray<(string Name, string Theta, string P)> Products =
    [
        ("waterbag", "uniform", "uniform"),
        ("gaussian-waterbag", "gaussian", "uniform"),
        ("gaussian", "gaussian", "gaussian"),
        ("gaussian-bimodal", "gaussian", "bimodal"),
        ("thermal", "von-mises", "gaussian"),
        ("cosine", "cosine", "gaussian"),
    ];

    private static readonly Key FamilyKey = Key.Choice(
        "family",
        [.. Products.Select(family => family.Name), Polytrope, ThermalStart.Name]
    );

    private static readonly Key IndexKey = Key.Number(Index, 0.5, min: 0.5, max: 20);

    public static ImmutableArray<string> Tables { get; } = ["theta_table", "p_table"];

    /// <summary>The keys that replace one half of a family.</summary>
    private static ImmutableArray<string> Halves { get; } = ["theta_shape", "p_shape", .. Tables];

    /// <summary>Methods that agree on these start from the same shapes.</summary>
    public static ImmutableArray<string> ShapeKeys { get; } = ["family", Index, .. Halves];

    /// <summary>
    /// Reads <c>family</c>, whose shapes <c>theta_shape</c>, <c>p_shape</c> and the two tables replace.
    /// </summary>
    public static Family ReadUntilted(SettingReader keys)
    {
        var name = keys.GivenChoice(FamilyKey);
        var product = Products.FirstOrDefault(family => family.Name == name, Products[0]);
        var theta = ReadHalf(keys, "theta", AngleLaws, product.Theta, table => new AngleTable(table));
        var p = ReadHalf(keys, "p", Shapes, product.P, table => table);

        if (theta.Shape is AngleTable)
            keys.Note(AngleTable.NarrowestWidth);

        if (name == Polytrope)
            return ReadPolytrope(keys);

        keys.Offer(IndexKey);
        keys.Refuse(Index, keys.Faulty("family") ? null : $"{Index} goes only with family = \"{Polytrope}\"");
        if (name == ThermalStart.Name)
            return ReadThermal(keys);

        // One spelling for each pair, so that equal starts share their results in the checkpoint.
        if (Products.FirstOrDefault(family => family.Theta == theta.Name && family.P == p.Name).Name is { } pair)
        {
            keys.Record("family", pair);
        }
        else
        {
            keys.Record(theta.Key, theta.Value);
            keys.Record(p.Key, p.Value);
        }

        return new(theta.Shape, p.Shape);
    }

    private static Family ReadThermal(SettingReader keys)
    {
        foreach (var key in Halves)
            keys.Refuse(key, $"{key} does not go with family = \"{ThermalStart.Name}\", which the model fixes");
        keys.Record("family", ThermalStart.Name);
        return new(WellLaw.VonMises, new Shape.Gaussian()) { IsThermal = true };
    }

    private static Family ReadPolytrope(SettingReader keys)
    {
        foreach (var key in Halves)
            keys.Refuse(key, $"{key} does not go with family = \"{Polytrope}\", which is no product of two shapes");
        keys.Record("family", Polytrope);
        var index = keys.Number(IndexKey);

        // Where θ is a delta, p has the shape of the whole marginal, which is half a power higher.
        Shape Power(double power) => TableShape.FromDensity(x => Math.Pow(1 - x * x, power));
        return new(WellLaw.Polytrope(index), Power(index - 0.5)) { POfDelta = Power(index) };
    }

    private static (T Shape, string? Name, string Key, Setting Value) ReadHalf<T>(
        SettingReader keys,
        string variable,
        ImmutableArray<(string Name, T Shape)> named,
        string fallback,
        Func<TableShape, T> ofTable
    )
    {
        var shapeKey = $"{variable}_shape";
        var tableKey = $"{variable}_table";
        var name = keys.GivenChoice(new(shapeKey, KeyType.Choice) { Choices = [.. named.Select(shape => shape.Name)] });
        if (keys.GivenTable(Key.Table(tableKey)) is { } table)
        {
            var problem = TableShape.Problem(table.Rows);
            keys.Require(name is null, tableKey, $"give {shapeKey} or {tableKey}, not both");
            keys.Require(problem is null, tableKey, $"{tableKey} {problem}");
            if (problem is null)
                return (ofTable(new(table.Rows)), null, tableKey, table);
        }

        name ??= fallback;
        return (named.First(shape => shape.Name == name).Shape, name, shapeKey, name);
    }
}
