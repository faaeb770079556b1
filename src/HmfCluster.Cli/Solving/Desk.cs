using System.Threading.Channels;
using HmfCluster.Core;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps.Scheduling;
using HmfCluster.Sweeps.Sources;

namespace HmfCluster.Cli.Solving;

/// <summary>
/// Turns requests into sources of work, and results into answers. One thread gives it requests, the coordinator gives
/// it results, and a third takes the answers.
/// </summary>
internal sealed class Desk
{
    /// <summary>The weight of the unanswered requests at which it takes no more. A plain one weighs 1.</summary>
    private const int MostBacklog = 20_000;

    /// <summary>A request weighs one more for so many bytes of settings, or values of a series.</summary>
    private const int SizeOfOne = 1000;

    /// <summary>With so many points in hand, new ones can wait a millisecond to go in larger groups.</summary>
    private const int PointsPerMillisecond = 50;

    private readonly object gate = new();
    private readonly Dictionary<(string Run, GridPoint Point), List<Ticket>> waiting = [];
    private readonly Channel<(Method Run, GridPoint Point)> unasked = Channel.CreateUnbounded<(Method, GridPoint)>();
    private readonly Channel<Ticket> ready = Channel.CreateUnbounded<Ticket>();
    private (Method Method, ImmutableArray<Method> Runs)? latest;
    private long backlog;

    /// <summary>Blocks while too many are unanswered.</summary>
    public void Take(Request request)
    {
        var runs = request.Asked is var (method, point) && method.IsPhysical(point) ? RunsOf(method) : [];
        var ticket = new Ticket(request, runs);
        lock (gate)
        {
            while (backlog >= MostBacklog)
                Monitor.Wait(gate);
            backlog += ticket.Weight;
            foreach (var run in runs)
                Await(run, request.Asked!.Point, ticket);
        }

        if (runs.IsEmpty)
            ready.Writer.TryWrite(ticket);
    }

    /// <summary>No further request will come.</summary>
    public void EndRequests(Exception? fault = null) => unasked.Writer.TryComplete(fault);

    /// <summary>No further result will come.</summary>
    public void EndResults() => ready.Writer.TryComplete();

    /// <summary>A source for each method among the requests that have come since the last ones.</summary>
    public async IAsyncEnumerable<Source> Sources()
    {
        while (await unasked.Reader.WaitToReadAsync())
        {
            await Task.Delay(InHand() / PointsPerMillisecond);
            List<(Method Run, GridPoint Point)> fresh = [];
            while (unasked.Reader.TryRead(out var one))
                fresh.Add(one);
            foreach (var same in fresh.GroupBy(one => one.Run.Key))
            {
                var run = same.First().Run;
                yield return Source.Fixed($"{run.Name}: requests", new(run, [.. same.Select(one => one.Point)]));
            }
        }
    }

    public void Deliver(IReadOnlyList<SolvedPoint> solved)
    {
        lock (gate)
        {
            foreach (var (run, point, result) in solved)
            {
                waiting.Remove((run.Key, point), out var tickets);
                foreach (var ticket in tickets ?? [])
                {
                    ticket.Results[run.Key] = result;
                    if (ticket.Results.Count == ticket.Runs.Length)
                        ready.Writer.TryWrite(ticket);
                }
            }
        }
    }

    /// <summary>Writes each answer as it is ready, until the results end.</summary>
    public async Task WriteAnswers(TextWriter output)
    {
        while (await ready.Reader.WaitToReadAsync())
        {
            while (ready.Reader.TryRead(out var ticket))
            {
                await output.WriteLineAsync(ticket.Answer());
                Release(ticket);
            }

            await output.FlushAsync();
        }
    }

    private int InHand()
    {
        lock (gate)
            return waiting.Count - unasked.Reader.Count;
    }

    private void Release(Ticket ticket)
    {
        lock (gate)
        {
            backlog -= ticket.Weight;
            if (backlog < MostBacklog / 2)
                Monitor.Pulse(gate);
        }
    }

    private ImmutableArray<Method> RunsOf(Method method)
    {
        if (latest?.Method != method)
            latest = (method, method.Members());
        return latest.Value.Runs;
    }

    /// <summary>A point that is awaited already is not asked for again.</summary>
    private void Await(Method run, GridPoint point, Ticket ticket)
    {
        if (waiting.TryAdd((run.Key, point), []))
            unasked.Writer.TryWrite((run, point));
        waiting[(run.Key, point)].Add(ticket);
    }

    /// <summary>A request, and the results so far of the runs that it needs.</summary>
    private sealed class Ticket(Request request, ImmutableArray<Method> runs)
    {
        public ImmutableArray<Method> Runs => runs;

        public Dictionary<string, PointResult> Results { get; } = [];

        public long Weight { get; } =
            1
            + (request.Id.Length + request.Refusal.Length) / SizeOfOne
            + Math.Max(0, runs.Length - 1)
            + runs.Sum(run => (long)run.Definition.Length + (run.KeptTimes?.Count ?? 0)) / SizeOfOne;

        public string Answer()
        {
            if (request.Asked is not var (method, point))
                return PointFiles.Refusal(request.Id, request.Refusal);
            if (runs.IsEmpty)
                return PointFiles.Answer(request.Id, method, point, PointResult.Unphysical);

            var gathered = method.Gather([
                .. runs.Select(run => new Dictionary<GridPoint, PointResult> { [point] = Results[run.Key] }),
            ]);
            return PointFiles.Answer(request.Id, method, point, method.Read(point, gathered[point]));
        }
    }
}
