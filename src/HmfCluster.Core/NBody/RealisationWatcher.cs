using HmfCluster.Core.Dynamics;
using HmfCluster.Core.States;
using HmfCluster.Core.Tracing;

namespace HmfCluster.Core.NBody;

/// <summary>Collects one realisation's series and distributions as it runs.</summary>
/// <param name="settings">What all realisations share.</param>
/// <param name="rows">Collects its series.</param>
/// <param name="bins">The same for all realisations.</param>
/// <param name="request">Null for all but the first realisation, which alone gives snapshots and its particles.</param>
internal sealed class RealisationWatcher(NBodySettings settings, IRows rows, PlaneBins bins, TraceRequest? request)
    : IWatcher<ParticleStepper>
{
    private Queue<double> snapshotTimes = new();

    public IRows Rows => rows;

    public List<Snapshot> Snapshots { get; } = [];

    public MeanPlane? Mean { get; private set; }

    public double MeanField { get; private set; }

    public Magnetisation MeanM { get; private set; }

    public (ImmutableArray<float> Theta, ImmutableArray<float> P)? Particles { get; private set; }

    public void See(in Instant now, ParticleStepper run)
    {
        rows.See(now, run);
        if (now.IsHalfway)
            return;
        if (now.Time == 0)
            Reset(now.StepsInWindow);
        while (snapshotTimes.TryPeek(out var time) && time < now.Time + now.Next.Length / 2)
            TakeSnapshot(snapshotTimes.Dequeue(), now.Time, run);
        if (now.Weight > 0)
            AddToMean(now.Weight, run);

        var endsWindow = now.Weight > 0 && now.Time + now.Next.Length / 2 >= settings.Window.TMax;
        if (endsWindow && request is not null)
            KeepParticles(run);
    }

    /// <summary>Gives up the window's mean, turned so that a cluster lies at θ = 0 wherever it formed.</summary>
    public PhasePlane TakeMean(PointState? state)
    {
        var plane = Mean?.Plane ?? new(bins);
        Mean = null;
        return (settings.Model.IsIsotropic ? state : null) switch
        {
            PointState.Magnetised => plane.Turned(-MeanM.Angle),
            PointState.Nematic => plane.Turned(-plane.Harmonic(2).Angle / 2),
            _ => plane,
        };
    }

    private void Reset(long stepsInWindow)
    {
        Snapshots.Clear();
        snapshotTimes = request?.SnapshotsUntil(settings.Window.TMax) ?? new();
        Mean = new(bins, stepsInWindow);
        MeanM = default;
        MeanField = 0;
    }

    private void TakeSnapshot(double time, double now, ParticleStepper stepper)
    {
        var plane = new PhasePlane(PlaneBins.ForSample(settings.Particles, bins.PMax));
        stepper.ReadEach(time - now, (theta, p) => plane.Add(theta, p, 1.0 / settings.Particles));
        var force = (settings.Model with { Field = stepper.Field }).Force(plane.Harmonic(1));
        var well = settings.Model.WellOf(m: 0, plane.Turned(-force.Angle).Harmonic(2)) with { First = force.Size };
        Snapshots.Add(plane.ToSnapshot(time, well, direction: force.Angle));
    }

    private void AddToMean(double weight, ParticleStepper stepper)
    {
        MeanField += weight * stepper.Field;
        MeanM = new(MeanM.X + weight * stepper.M.X, MeanM.Y + weight * stepper.M.Y);
        Mean?.Offer(weight, (plane, share) =>
            stepper.ReadEach(0, (theta, p) => plane.Add(theta, p, share / settings.Particles))
        );
    }

    private void KeepParticles(ParticleStepper stepper)
    {
        var angles = ImmutableArray.CreateBuilder<float>(settings.Particles);
        var momenta = ImmutableArray.CreateBuilder<float>(settings.Particles);
        stepper.ReadEach(0, (theta, p) =>
        {
            angles.Add((float)theta);
            momenta.Add((float)p);
        });
        Particles = (angles.MoveToImmutable(), momenta.MoveToImmutable());
    }
}
