using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using HmfCluster.Tests.Harness;
using PuppeteerSharp;
using SkiaSharp;

namespace HmfCluster.Tests.Reports;

/// <summary>A report open in headless Chromium, worked with the mouse or a finger.</summary>
internal sealed partial class ReportPage(IBrowser browser, IPage page) : IAsyncDisposable
{
    public static string Chromium { get; } =
        Tools.OnPath("chromium", "chromium-browser", "google-chrome").FirstOrDefault();

    private string address;

    public IPage Page => page;

    /// <summary>Script errors, console errors, and requests for anything but the file itself.</summary>
    public ConcurrentQueue<string> Trouble { get; } = [];

    public static async Task<ReportPage> Open(string path, bool isPhone = false)
    {
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Chromium,
                DefaultViewport = isPhone
                    ? new()
                    {
                        Width = 390,
                        Height = 800,
                        IsMobile = true,
                        HasTouch = true,
                    }
                    : new() { Width = 1300, Height = 900 },
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    .. sandbox,
                ],
            }
        );
        try
        {
            var report = new ReportPage(browser, await browser.NewPageAsync());
            await report.Load(new Uri(path).AbsoluteUri);
            return report;
        }
        catch
        {
            await browser.DisposeAsync();
            throw;
        }
    }

    public Task<string> Text(string id) =>
        page.EvaluateFunctionAsync<string>("id => document.getElementById(id).textContent", id);

    public Task<T> Read<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    public Task<string[]> ShownCharts() => Read<string[]>("['map', 'cut'].filter(id => window[id].offsetHeight > 0)");

    /// <summary>The heatmap as it is painted.</summary>
    public async Task<SKBitmap> Picture() =>
        SKBitmap.Decode(Convert.FromBase64String(await Read<string>("map.layout.images[0].source.split(',')[1]")));

    /// <summary>Those of the heatmap.</summary>
    public async Task<HashSet<SKColor>> Colours()
    {
        using var picture = await Picture();
        return [.. picture.Pixels];
    }

    /// <summary>Loads another file, or the same with other choices.</summary>
    public async Task GoTo(string path, string choices = "")
    {
        address = new Uri(path).AbsoluteUri;
        await page.GoToAsync($"{address}#{choices}");
        await Settle();
    }

    /// <summary>Waits until what was just done is drawn.</summary>
    public async Task Settle()
    {
        await page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => setTimeout(done, 5)))");
        await page.WaitForSelectorAsync("body[data-ready=true]").ContinueWith(_ => { }, TaskScheduler.Default);
        Assert.True(
            await Read<bool>("document.body.dataset.ready === 'true'"),
            string.Join('\n', Trouble.Append(page.Url))
        );
    }

    /// <summary>Scrolls to a chart, and gives the pixel at these shares of its width and height.</summary>
    public Task<decimal[]> PixelIn(string chart, double across, double up) =>
        page.EvaluateFunctionAsync<decimal[]>(
            """
            (id, across, up) => {
              const frame = document.querySelector(`#${id} .nsewdrag`);
              document.getElementById(id).scrollIntoView({ block: 'nearest' });
              const box = frame.getBoundingClientRect();
              return [box.left + box.width * across, box.bottom - box.height * up];
            }
            """,
            chart,
            across,
            up
        );

    public async Task<decimal[]> PixelAt(double m0, double energy)
    {
        var ranges = await Read<double[][]>("[map.layout.xaxis.range, map.layout.yaxis.range]");
        static double Share(double value, double[] range) => (value - range[0]) / (range[1] - range[0]);
        return await PixelIn("map", Share(m0, ranges[0]), Share(energy, ranges[1]));
    }

    public async Task MoveTo(double m0, double energy)
    {
        var pixel = await PixelAt(m0, energy);
        await page.Mouse.MoveAsync(pixel[0], pixel[1]);
    }

    public async Task Drag(decimal[] from, decimal[] to)
    {
        await page.Mouse.MoveAsync(from[0], from[1]);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(to[0], to[1], new() { Steps = 2 });
        await page.Mouse.UpAsync();
        await Settle();
    }

    public async Task Select(string id, string value)
    {
        await page.SelectAsync($"#{id}", value);
        await Settle();
    }

    public async Task Press(string selector, string key)
    {
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync(key);
        await Settle();
    }

    public async Task Reload()
    {
        await page.ReloadAsync();
        await Settle();
    }

    /// <summary>The words of a command that the page shows, after hmf, as a shell would split them.</summary>
    public async Task<string[]> Command(string id) =>
        [.. Word().Matches(await Text(id)).Skip(1).Select(word => word.Value.Trim('"', '\''))];

    /// <summary>Waits for the tip to name the point, and returns the lines below that.</summary>
    public async Task<string[]> Hover(double m0, double energy, string point)
    {
        await MoveTo(m0, energy);
        await page.WaitForFunctionAsync("point => !tip.hidden && tip.textContent.startsWith(point + '\\n')", point);
        return (await Text("tip")).Split('\n')[1..];
    }

    public async Task Click()
    {
        await page.Mouse.DownAsync();
        await page.Mouse.UpAsync();
        await Settle();
    }

    /// <summary>The events are sent at once, so that they stay close in time however slowly the page draws.</summary>
    public async Task DoubleClick(decimal[] pixel)
    {
        await page.Mouse.MoveAsync(pixel[0], pixel[1]);
        var events =
            from clickCount in Enumerable.Range(1, 2)
            from type in new[] { "mousePressed", "mouseReleased" }
            select new
            {
                type,
                x = pixel[0],
                y = pixel[1],
                button = "left",
                clickCount,
            };
        await Task.WhenAll(events.Select(one => page.Client.SendAsync("Input.dispatchMouseEvent", one)));
        await Settle();
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    [GeneratedRegex("\"[^\"]*\"|'[^']*'|\\S+")]
    private static partial Regex Word();

    private async Task Load(string url)
    {
        address = url;
        page.PageError += (_, e) => Trouble.Enqueue(e.Message);
        page.Console += (_, e) => Note(e.Message.Type == ConsoleType.Error, e.Message.Text);
        page.Request += (_, e) =>
            Note(
                e.Request.Url.Split('#')[0] != address && e.Request.Url.Split(':')[0] is not ("data" or "blob"),
                e.Request.Url
            );
        await page.GoToAsync(url);
        Assert.Empty(Trouble);
        await Settle();
    }

    private void Note(bool wrong, string what)
    {
        if (wrong)
            Trouble.Enqueue(what);
    }
}

internal sealed class ChromiumFactAttribute()
    : NeedsFactAttribute(ReportPage.Chromium is not null, "Chromium on the PATH");
