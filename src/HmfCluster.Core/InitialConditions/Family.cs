using System.Collections.Concurrent;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Physics;
using HmfCluster.Core.Theories;
using static System.FormattableString;

namespace HmfCluster.Core.InitialConditions;

/// <summary>A start for every point: a density in θ for each m0, a shape in p, and the covariance ⟨θp⟩.</summary>
internal sealed record Family(IAngleLaw Theta, Shape P, double Covariance = 0)
{
    /// <summary>
    /// m0 = 0 is stationary but may be unstable. Starting from this instead keeps rounding from deciding the outcome.
    /// </summary>
    public const double SmallestM0 = 1e-4;

    // Every point of a map asks for it, to know whether it is physical.
    private readonly ConcurrentDictionary<double, double?> m2s = new();

    /// <summary>The shape in p of a start whose θ is a delta, if that is another.</summary>
    public Shape? POfDelta { get; init; }

    /// <summary>Whether it is the thermal state of each energy, and so takes no m0.</summary>
    public bool IsThermal { get; init; }

    /// <summary>Whether its shape in p is a user's table, which may have beams and corners.</summary>
    public bool HasPTable => P is TableShape && POfDelta is null;

    /// <summary>Reads the keys of a start that may be tilted.</summary>
    public static Family Read(SettingReader keys)
    {
        var family = FamilyKeys.ReadUntilted(keys);
        var covariance = keys.Number(Keys.Covariance);
        keys.Require(
            covariance == 0 || !family.IsThermal,
            FamilyKeys.Covariance,
            "a thermal state has no covariance; tilt family = \"thermal\""
        );
        return family with { Covariance = covariance };
    }

    /// <summary>Reads the start of a dynamical method, and the model that it is in before any drive.</summary>
    public static (Family Family, Model Model) ReadWithModel(SettingReader keys)
    {
        var family = Read(keys);
        var model = Model.Read(keys, MethodRole.Simulation);
        if (family.IsThermal && model.FollowsM2)
            keys.Note(EquilibriumSolver.MissedPhase(point => ThermalStart.NeedsColdSearch(model, point)));
        return (family, model);
    }

    /// <summary>⟨cos 2θ⟩ of its start. Null if it cannot give this m0.</summary>
    public double? M2At(double m0) =>
        m2s.GetOrAdd(Math.Max(m0, SmallestM0), raised => Theta.At(raised)?.Profile.Mean(theta => Math.Cos(2 * theta)));

    /// <summary>The point with the m0 that its start has.</summary>
    public GridPoint Placed(GridPoint point, Model model) => IsThermal ? ThermalStart.Placed(model, point) : point;

    /// <summary>The start of a point. Null if it has none, and <see cref="Refusal"/> says why.</summary>
    public Start? At(GridPoint point, Model model, double smallestM0 = SmallestM0)
    {
        if (IsThermal && model.Coupling2 != 0)
            return ThermalStart.WithTwoHarmonics(model, point, P, smallestM0);

        point = Placed(point, model);
        var isRaised = (double)point.M0 < smallestM0;
        var m0 = isRaised ? smallestM0 : (double)point.M0;
        if (Theta.At(m0) is not (var theta, var squaredWidth) angles)
            return null;

        // The tilt takes its share of ⟨p²⟩, and the shape has the rest.
        var meanSquareP = isRaised ? model.MeanSquareP((double)point.Energy, m0) : (double)model.MeanSquareP(point);
        var m2 = model.Coupling2 == 0 ? 0 : M2At(m0) ?? 0;

        // Raising m0 against a repulsion, or rounding it, may take a trace more energy than there is.
        if (model.FollowsM2 || IsThermal)
            meanSquareP = Math.Max(0, meanSquareP + model.Coupling2 * m2 * m2);
        var tilt = Covariance == 0 ? 0 : Covariance / theta.Moment(2);
        if (tilt * Covariance > meanSquareP)
            return null;

        var p = Profile.ForMomentum(m0 == 1 ? POfDelta ?? P : P, meanSquareP - tilt * Covariance);
        return new(model, m0, meanSquareP, theta, p, WidthOf(theta, squaredWidth), tilt)
        {
            Remark = angles.Remark,
            M2 = m2,
            MayHaveBeams = HasPTable,
        };
    }

    /// <summary>The result of a point that has no start.</summary>
    public PointResult Refusal(GridPoint point, Model model)
    {
        if (IsThermal)
            return PointResult.Unsupported(
                "with coupling_2, so cold a thermal state is too narrow; start from family = thermal"
            );
        if ((this with { Covariance = 0 }).At(point, model) is not { } untilted)
            return PointResult.Unsupported(Theta.OutOfReach);
        var most = Math.Sqrt(untilted.Theta.Moment(2) * untilted.MeanSquareP);
        return PointResult.Unsupported(
            Invariant($"no start here has this covariance: <theta p> is at most {most:G3}, the root of <theta^2><p^2>")
        );
    }

    private static Func<double, double>? WidthOf(Profile theta, Func<double, double>? squaredWidth)
    {
        if (squaredWidth is null)
            return null;
        var mean = theta.Mean(squaredWidth);
        return angle => Math.Sqrt(squaredWidth(angle) / mean);
    }
}
