using HmfCluster.Core.Methods;

namespace HmfCluster.Core.InitialConditions;

/// <summary>The shapes of a factorised initial condition, in which θ and p are independent.</summary>
internal sealed record Family(Shape Theta, Shape P)
{
    /// <summary>
    /// m0 = 0 is stationary but may be unstable. Starting from this instead keeps rounding from deciding the outcome.
    /// </summary>
    public const double SmallestM0 = 1e-4;

    private static readonly ImmutableArray<(string Name, Shape Shape)> Shapes =
    [
        ("uniform", new Shape.Uniform()),
        ("gaussian", new Shape.Gaussian()),
        ("bimodal", new Shape.Bimodal()),
    ];

    private static readonly ImmutableArray<(string Name, string Theta, string P)> Named =
    [
        ("waterbag", "uniform", "uniform"),
        ("gaussian-waterbag", "gaussian", "uniform"),
        ("gaussian", "gaussian", "gaussian"),
        ("gaussian-bimodal", "gaussian", "bimodal"),
    ];

    public static ImmutableArray<string> TableKeys { get; } = ["theta_table", "p_table"];

    /// <summary>
    /// The keys that <see cref="Read"/> records. Methods that agree on them start from the same shapes.
    /// </summary>
    public static ImmutableArray<string> Keys { get; } = ["family", "theta_shape", "p_shape", .. TableKeys];

    public static PointResult OutOfReach { get; } =
        PointResult.Unsupported(
            "no scaling of this theta shape gives this m0; theta_shape = gaussian reaches every m0"
        );

    /// <summary>
    /// Reads <c>family</c>, whose shapes <c>theta_shape</c>, <c>p_shape</c> and the two tables replace.
    /// </summary>
    public static Family Read(SettingReader keys)
    {
        var name = keys.Choice("family", [.. Named.Select(family => family.Name)]);
        var named = Named.FirstOrDefault(family => family.Name == name, Named[0]);
        var theta = ReadShape(keys, "theta", named.Theta);
        var p = ReadShape(keys, "p", named.P);

        // One spelling for each pair, so that equal starts share their results in the checkpoint.
        if (Named.FirstOrDefault(family => family.Theta == theta.Name && family.P == p.Name).Name is { } pair)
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

    /// <summary>The shapes scaled to the point. Null if the θ shape cannot give its m0.</summary>
    public Start? At(GridPoint point, Model model, double smallestM0 = SmallestM0)
    {
        var isRaised = (double)point.M0 < smallestM0;
        var m0 = isRaised ? smallestM0 : (double)point.M0;
        if (Profile.OfAngle(Theta, m0) is not { } theta)
            return null;

        var meanSquareP = isRaised ? model.MeanSquareP((double)point.Energy, m0) : (double)model.MeanSquareP(point);
        return new(model, m0, meanSquareP, theta, Profile.OfMomentum(P, meanSquareP));
    }

    private static (Shape Shape, string? Name, string Key, Setting Value) ReadShape(
        SettingReader keys,
        string variable,
        string fallback
    )
    {
        var shapeKey = $"{variable}_shape";
        var tableKey = $"{variable}_table";
        var name = keys.Choice(shapeKey, [.. Shapes.Select(shape => shape.Name)]);
        if (keys.Table(tableKey) is { } table)
        {
            var problem = TableShape.Problem(table.Rows);
            keys.Require(name is null, tableKey, $"give {shapeKey} or {tableKey}, not both");
            keys.Require(problem is null, tableKey, $"{tableKey} {problem}");
            if (problem is null)
                return (new TableShape(table.Rows), null, tableKey, table);
        }

        name ??= fallback;
        return (Shapes.First(shape => shape.Name == name).Shape, name, shapeKey, name);
    }
}
