using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;
using HmfCluster.Core.Simd;
using HmfCluster.Core.Theories;
using HmfCluster.Core.Tracing;
using HmfCluster.Core.Vlasov;

namespace HmfCluster.Core.NBody;

/// <summary>
/// One realisation of <c>n-body</c>: a random sample, followed through the window and on until it relaxes.
/// </summary>
internal sealed class RealisationSolver(NBodySettings settings, int number) : IReportingSolver
{
    /// <summary>What a pass costs beside its particles, as a number of them.</summary>
    private const int Overhead = 300;

    private static readonly PointResult NoSample = PointResult.Unsupported(
        "no sample of this start has so little energy; vlasov can start here"
    );

    public Model Model => settings.Model;

    public long ScratchBytes => Particles.Bytes(settings.Particles);

    public double RelativeCost => (settings.Particles + Overhead) * settings.End;

    public bool MayEndEarly => settings.FollowUntil is not null;

    public PointResult Solve(GridPoint point, CancellationToken cancellation) => Solve(point, _ => { }, cancellation);

    public PointResult Solve(GridPoint point, Action<double> report, CancellationToken cancellation)
    {
        if (settings.Family.At(point, Model) is not { } start)
            return Family.OutOfReach;

        void Poll(double time)
        {
            cancellation.ThrowIfCancellationRequested();
            report(time / settings.End);
        }

        using var particles = new Particles(settings.Particles, Lanes.Fastest);
        if (Begin(particles, point, start, Poll) is not { } run)
            return NoSample;

        var (window, alongField) = AverageOverWindow(run);
        var equilibrium = EquilibriumSolver.Magnetisation(Model, (double)point.Energy);
        var crossing = settings.FollowUntil is { } until
            ? Lifetime.FindCrossing(run, window.Mean, equilibrium, until)
            : null;
        run.Check();

        var result = PointResult
            .Of(Math.Min(1, window.Mean), window.Deviation, energyDrift: run.EnergyDrift)
            .Doubt(run.Doubt(Model))
            .With(Lifetime.Crossing, crossing)
            .With(NBodySolver.MeanMx, Model.HasPhases ? null : alongField.Mean);
        return NBodySolver.WithFindings(result, [result], settings, point);
    }

    public PointTrace Trace(GridPoint point, CancellationToken cancellation)
    {
        var result = Solve(point, cancellation);
        return EnsembleTrace.Of(settings, point, result, [(this, result)], cancellation);
    }

    /// <summary>The run at t = 0. Null if no sample has the point's energy.</summary>
    public ParticleRun? Begin(Particles particles, GridPoint point, Start start, Action<double> poll)
    {
        var draw = new RandomStart(start, (double)point.Energy, settings.RandomFor(point, number), () => poll(0));
        var stepper = draw.Fill(particles, fastest => settings.StepFor(start, (double)point.Energy, fastest));
        return stepper is null ? null : new(stepper, settings.Particles, poll);
    }

    private (WindowAverage Size, WindowAverage AlongField) AverageOverWindow(ParticleRun run)
    {
        // So short a share of a step changes no digit that matters, and keeps the weights finite.
        const double LeastShare = 1e-6;
        var from = settings.Window.AverageFrom / run.Step;
        var last = run.StepsIn(settings.Window.TMax);
        var first = Math.Min((long)from, last - 1);
        while (run.Steps < first)
            run.Advance();

        var samples = new WindowSamples(last - first, ShareOfFirst: Math.Max(first + 1 - from, LeastShare));
        var size = new WindowAverage(samples);
        var alongField = new WindowAverage(samples);
        while (true)
        {
            size.Add(run.M);
            alongField.Add(run.Mx);
            if (run.Steps == last)
                return (size, alongField);
            run.Advance();
        }
    }
}
