using System.Collections.Concurrent;
using HmfCluster.Tests.Harness;
using PuppeteerSharp;

namespace HmfCluster.Tests.Reports;

/// <summary>A report open in headless Chromium, worked with the mouse.</summary>
internal sealed class ReportPage(IBrowser browser, IPage page) : IAsyncDisposable
{
    public static string Chromium { get; } =
        Tools.OnPath("chromium", "chromium-browser", "google-chrome").FirstOrDefault();

    public IPage Page => page;

    /// <summary>Script errors, console errors, and requests for anything but the file itself.</summary>
    public ConcurrentQueue<string> Trouble { get; } = [];

    public static async Task<ReportPage> Open(string path)
    {
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Chromium,
                DefaultViewport = new() { Width = 1300, Height = 900 },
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

    public async Task MoveTo(double m0, double energy)
    {
        var pixel = await page.EvaluateFunctionAsync<decimal[]>(
            """
            (m0, energy) => {
              const chart = document.getElementById('map');
              const box = chart.querySelector('.nsewdrag').getBoundingClientRect();
              const along = ({ range: [from, to] }, value) => (value - from) / (to - from);
              const { xaxis, yaxis } = chart.layout;
              return [box.left + box.width * along(xaxis, m0), box.bottom - box.height * along(yaxis, energy)];
            }
            """,
            m0,
            energy
        );
        await page.Mouse.MoveAsync(pixel[0], pixel[1]);
    }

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
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private async Task Load(string url)
    {
        page.PageError += (_, e) => Trouble.Enqueue(e.Message);
        page.Console += (_, e) => Note(e.Message.Type == ConsoleType.Error, e.Message.Text);
        page.Request += (_, e) =>
            Note(e.Request.Url != url && e.Request.Url.Split(':')[0] is not ("data" or "blob"), e.Request.Url);
        await page.GoToAsync(url);
        Assert.Empty(Trouble);
        await page.WaitForSelectorAsync("body[data-ready]");
    }

    private void Note(bool wrong, string what)
    {
        if (wrong)
            Trouble.Enqueue(what);
    }
}

internal sealed class ChromiumFactAttribute()
    : NeedsFactAttribute(ReportPage.Chromium is not null, "Chromium on the PATH");
