using HmfCluster.Core.Dynamics;
using HmfCluster.Core.Measurements;
using HmfCluster.Core.Physics;
using HmfCluster.Core.States;

namespace HmfCluster.Core.Vlasov;

/// <summary>Advances a flow in time, in the force that the flow itself helps to make.</summary>
internal sealed class Stepper : IDriven, IRunView
{
    private readonly Model model;
    private readonly Splitting splitting;

    // What the last drift measured.
    private AngleMeans means;
    private double pendingKickTime;
    private Driver driver;

    // With the field of the moment.
    private Model now;

    public Stepper(IFlow flow, Model model, Splitting splitting)
        : this(flow, model, splitting, flow.MeasureAngles(), pendingKickTime: 0) { }

    private Stepper(IFlow flow, Model model, Splitting splitting, AngleMeans means, double pendingKickTime)
    {
        Flow = flow;
        this.model = model;
        now = model;
        this.splitting = splitting;
        this.means = means;
        this.pendingKickTime = pendingKickTime;
    }

    public IFlow Flow { get; }

    public double M => means.M;

    public Magnetisation Magnetisation => new(M);

    /// <summary>0 in a model that does not follow it.</summary>
    public double M2 => means.M2;

    public Magnetisation Magnetisation2 => new(M2);

    public Well Well => now.WellOf(M, Magnetisation2);

    public double Field => now.Field;

    public Driver Drive => driver;

    public int? SampleSize => Flow.SampleSize;

    double IDriven.Mx => M;

    double IDriven.ForceTimesSine => -Well.First * means.SineSquared - Well.Second.X * (M - means.M3);

    private Kick PendingKick => Kicks.OnHalfPlane(now, means, pendingKickTime);

    public void Advance(double step) =>
        pendingKickTime = model.Drive is null
            ? splitting.Advance(this, step, pendingKickTime)
            : driver.Advance(model, splitting, this, step, pendingKickTime);

    void IDriven.SetField(double field) => now = model with { Field = field };

    public void KickAndDrift(double kickTime, double gradient, double driftTime)
    {
        // Copying the result whole would read it by wide loads, which must wait for its narrow stores.
        var found = Flow.KickDriftMeasure(Kicks.OnHalfPlane(now, means, kickTime, gradient), driftTime);
        means = new(found.M, found.SineSquared, found.M2, found.M3, found.M4);
    }

    /// <summary>The flow at the end of the last step. It is not changed.</summary>
    public Observation Observe() =>
        Flow.Observe(PendingKick) with
        {
            M = new(M),
            DriveEnergy = driver.UnaccountedEnergy(M),
        };

    public double Mean(Func<double, double, double> of)
    {
        var kick = PendingKick;
        double Impulse(double theta) => (kick.Sine + kick.SineCosine * Math.Cos(theta)) * Math.Sin(theta);
        double WithMirrorImage(double theta, double p) => (of(theta, p) + of(-theta, -p)) / 2;
        return Flow.Parcels().Sum(one => one.Mass * WithMirrorImage(one.Theta, one.P - Impulse(one.Theta)));
    }

    /// <summary>A stepper on a copy of the flow, a time further on and with its last step complete.</summary>
    public Stepper Branch(double ahead)
    {
        var branch = new Stepper(Flow.Copy(), model, splitting, means, pendingKickTime) { driver = driver, now = now };
        if (ahead > 0)
            branch.Advance(ahead);

        // No angle moves, so m is kept as it was.
        branch.Flow.KickDriftMeasure(branch.PendingKick, driftTime: 0);
        branch.pendingKickTime = 0;
        return branch;
    }
}
