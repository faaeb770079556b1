using HmfCluster.Core.Physics;

namespace HmfCluster.Core.Dynamics;

/// <summary>A flow or particles whose field can be changed between two kicks.</summary>
internal interface IDriven : IKicked
{
    /// <summary>⟨cos θ⟩, on which the field works.</summary>
    double Mx { get; }

    /// <summary>⟨F sin θ⟩. It is known only before a middle kick.</summary>
    double ForceTimesSine { get; }

    /// <summary>For the kicks from now on.</summary>
    void SetField(double field);
}

/// <summary>
/// Takes the steps of a driven run, and counts the work. It holds only numbers, so its bytes can be saved.
/// </summary>
/// <param name="Time">That of the last step's end.</param>
/// <param name="Added">What the drive added to the field just before then.</param>
/// <param name="Work">−∫ m dh so far, the jumps included.</param>
internal record struct Driver(double Time, double Added, double Work)
{
    /// <summary>A corner so close to a step's end, as a share of the time, is at that end.</summary>
    private const double SameTime = 1e-10;

    /// <summary>What must be added to the energy without the drive, to give one that is conserved.</summary>
    public readonly double UnaccountedEnergy(double mx) => -Added * mx - Work;

    /// <summary>
    /// As <see cref="Splittings.Advance"/>, but in several steps if the drive has corners on the way.
    /// </summary>
    public double Advance(Model model, Splitting splitting, IDriven system, double step, double pendingKickTime)
    {
        var margin = SameTime * (1 + Time);
        var left = step;
        while (left > 0)
        {
            var piece = model.Drive!.PieceAt(Time + margin);
            var length = piece.End < Time + left - margin ? piece.End - Time : left;
            pendingKickTime = Step(model.Field, piece, splitting, system, length, pendingKickTime);
            left -= length;
        }

        system.SetField(model.Field + Added);
        return pendingKickTime;
    }

    /// <summary>
    /// Each kick takes the field at its own time, and does work as a kick on the time's own momentum would. So the
    /// energy less the work is kept as well as the energy of an undriven run.
    /// </summary>
    private double Step(
        double field,
        Drive.Piece piece,
        Splitting splitting,
        IDriven system,
        double step,
        double pendingKickTime
    )
    {
        var outer = splitting == Splitting.Strang ? step / 2 : step / 6;
        var first = piece.At(Time);
        Work -= system.Mx * (first.Value - Added + outer * first.Rate);

        // The pending kick was due before any jump.
        system.SetField(field + (pendingKickTime * Added + outer * first.Value) / (pendingKickTime + outer));
        system.KickAndDrift(pendingKickTime + outer, gradient: 0, splitting == Splitting.Strang ? step : step / 2);
        if (splitting == Splitting.ForceGradient)
        {
            var middle = piece.At(Time + step / 2);
            var gradient = step * step / 24;
            system.SetField(field + middle.Value);
            Work -= 2 * step / 3 * middle.Rate * (system.Mx - gradient * system.ForceTimesSine);
            system.KickAndDrift(2 * step / 3, gradient, step / 2);
        }

        Time += step;
        (Added, var rate) = piece.At(Time);
        Work -= outer * rate * system.Mx;
        return outer;
    }
}
