using System.Xml.Linq;
using PuppeteerSharp;

namespace SpatialAuto.Reporting.Tests;

/// <summary>The report in headless Chromium. Set CHROMIUM to use a browser that is not on the path.</summary>
public sealed class BrowserTests : IAsyncLifetime, IDisposable
{
    private const string Hostile = "</script><img src=x onerror=\"document.title='run'\"><!-- 横浜市 &amp;";

    private static readonly string Browser =
        Environment.GetEnvironmentVariable("CHROMIUM")
        ?? new[] { "chromium", "chromium-browser", "google-chrome" }
            .SelectMany(name =>
                Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);

    private readonly TempFolder folder = new();
    private readonly System.Collections.Concurrent.ConcurrentQueue<string> problems = [];
    private IBrowser browser;
    private IPage page;

    public async Task InitializeAsync()
    {
        // Chromium's sandbox refuses to start as root.
        browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Browser,
                Timeout = 120_000,
                DefaultViewport = new() { Width = 1280, Height = 3200 },
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : [],
                ],
            }
        );
        page = await browser.NewPageAsync();
        page.Console += (_, message) => problems.Enqueue(message.Message.Text);
        page.PageError += (_, error) => problems.Enqueue(error.Message);
        page.Request += (_, sent) =>
        {
            if (
                !sent.Request.Url.EndsWith("report.html", StringComparison.Ordinal)
                && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal)
            )
            {
                problems.Enqueue(sent.Request.Url);
            }
        };
    }

    public async Task DisposeAsync() => await browser.DisposeAsync();

    public void Dispose() => folder.Dispose();

    [BrowserFact]
    public async Task PointingLinksTheMapsChartsAndTableAndNamesStayText()
    {
        Dataset data = Dataset.Open(
            Repository.At("samples/nc-sids/counties.shp"),
            new() { Id = "FIPS", Data = Repository.At("samples/nc-sids/sids.csv") }
        );
        StudySample sample = data.Region().Select(new(Hostile, data.Numbers("SID74").Values) { Per = data.Numbers("BIR74") });
        await Open(
            Report
                .Analyze(sample)
                .ToHtml(
                    new(data.Map.Geometries, IsGeographic: true),
                    [.. data.Texts("NAME").Select(name => name == "Halifax" ? Hostile : name)],
                    [new(true, Hostile)],
                    Hostile
                )
        );
        Assert.Equal(0, await Marked());

        // The state spans 8.867° by 2.708° around 35.24° north, and the frame adds a sixtieth on each side.
        double aspect = 8.867 * double.CosPi(35.24 / 180) / 2.708;
        Check.Close((1 + 1 / 30.0) / (1 / aspect + 1 / 30.0), await Get<double>("shapes.width / shapes.height"), 0.002);

        const int Halifax = 15;
        await PointAt(Halifax, click: true);
        await page.Mouse.MoveAsync(1, 1);
        Assert.Equal(3, await Marked());
        Assert.Equal(
            [Hostile, Hostile],
            await Get<string[]>(
                "[document.querySelector('#details b'), document.querySelector('tr.focus').cells[1]].map(cell => cell.textContent)"
            )
        );
        int[] neighbors = await Get<int[]>("[...document.querySelectorAll('tr.neighbor')].map(row => Number(row.dataset.area))");
        Assert.NotEmpty(neighbors);
        Assert.Subset(sample.Weights.NeighborsOf(Halifax).ToArray().ToHashSet(), neighbors.ToHashSet());
        Assert.True(
            await Get<bool>(
                "document.images.length === 0 && document.title.startsWith('</script>') && "
                    + "document.querySelector('pre').textContent.includes('&amp;')"
            )
        );

        await page.Keyboard.PressAsync("Escape");
        Assert.Equal(0, await Marked());
        await page.ClickAsync("#areas th button");
        await page.HoverAsync("#areas tbody tr");
        Assert.Equal(("Alamance", 3), (await Get<string>("document.querySelector('#details b').textContent"), await Marked()));
        await page.TypeAsync("#search", "Alamance");
        Assert.Equal("1–1 of 1", await Get<string>("document.getElementById('page').textContent"));
        Assert.Empty(problems);
    }

    [BrowserFact]
    public async Task PointsWorkOnANarrowScreenAndInPrint()
    {
        var random = new Random(1);
        NetTopologySuite.Geometries.Point[] points =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => new NetTopologySuite.Geometries.Point((178 + i % 10 * 0.5 + 180) % 360 - 180, i / 10 * 0.5 - 18)),
        ];
        var region = new StudyRegion(
            [.. points.Select((_, i) => $"p{i}")],
            DistanceWeights.NearestNeighbors(PointSpace.FromCentroids(points, Metric.GreatCircle), 4)
        );
        double[] values = [.. points.Select((_, i) => i == 3 ? double.NaN : random.NextDouble())];
        await page.SetViewportAsync(new() { Width = 360, Height = 1600 });
        await Open(Report.Analyze(region.Select(new("x", values))).ToHtml(new(points, IsGeographic: true)));

        Assert.InRange(await Get<double>("shapes.width / shapes.height"), 1.6, 1.8);
        Assert.Equal(360, await Get<int>("document.documentElement.scrollWidth"));
        await PointAt(24, click: false);
        Assert.Equal(("p24", 2), (await Get<string>("document.querySelector('#details b').textContent"), await Marked()));
        Assert.InRange((await page.PdfDataAsync()).Length, 10_000, int.MaxValue);
        Assert.Empty(problems);
    }

    [BrowserFact]
    public async Task ALargeMapIsPagedAndCanBeZoomed()
    {
        Dataset data = Dataset.FromMap(AreaMap.Grid(160, 125));
        StudySample sample = data.Region()
            .Select(new("x", Enumerable.Range(0, 20_000).Select(cell => Math.Sin(cell * (double)cell)).ToArray()));
        await Open(Report.Analyze(sample, new() { Permutations = 99 }).ToHtml(new(data.Map.Geometries, IsGeographic: false)));
        await page.ClickAsync("#next");
        Assert.Equal("26–50 of 20,000", await Get<string>("document.getElementById('page').textContent"));
        Assert.InRange(await Get<int>("document.querySelectorAll('*').length"), 0, 1500);

        for (int step = 0; step < 3; step++)
            await page.ClickAsync("#zoom-in");
        await page.WaitForExpressionAsync("shapes.zoom === 8 && !redrawPending.size");
        await PointAt(62 * 160 + 81, click: true);
        Assert.Equal("10002", await Get<string>("document.querySelector('tr.focus').cells[0].textContent"));
        Assert.Empty(problems);
    }

    [BrowserFact]
    public async Task TheSwitchThePlacesAndTheSelectorWorkByKeyboard()
    {
        Dataset data = Dataset.Open(
            Repository.At("samples/nc-sids/counties.shp"),
            new() { Id = "FIPS", Data = Repository.At("samples/nc-sids/sids.csv") }
        );
        ReportPanel Panel(string name) =>
            new(
                Report.Analyze(data.Region().Select(new(name, data.Numbers(name).Values) { Per = data.Numbers("BIR74") })),
                new(data.Map.Outlines, true)
            )
            {
                Labels = data.Texts("NAME"),
            };
        ReportPanel[] panels = [Panel("SID74"), Panel("NWBIR74") with { Notices = [new(true, "only here"), new(false, "routine")] }];
        await Open(Report.Combine(panels));
        async Task<string> Press(string selector, string key)
        {
            await page.FocusAsync(selector);
            await page.Keyboard.PressAsync(key);
            await page.WaitForExpressionAsync("!redrawPending.size");
            return await Get<string>("map.picture.canvas.toDataURL()");
        }
        Task<string> Text(string selector) => Get<string>($"document.querySelector('{selector}').innerText");
        Assert.DoesNotContain("only here", await Text("main"));

        string clusters = await Press("#selector", "ArrowDown");
        Check.Mentions(await Text("header"), "NWBIR74", "only here");
        Assert.DoesNotContain("routine", await Text("main"));
        Assert.Equal(1, await Get<int>("outlines.length"));
        string values = clusters;
        clusters = await Press("[name=layer]:checked", "ArrowRight");
        Assert.NotEqual(values, clusters);
        Assert.Contains("high-high", await Text(".key:not([hidden])"));

        int[] members = [.. Enumerable.Range(0, 100).Where(area => panels[1].Report.Local[area].ClusterId == 2)];
        double Sum(string column) => members.Sum(area => data.Numbers(column).Values.Span[area]);
        Check.Mentions(
            await Text("[data-place=\"2\"]"),
            $"{members.Length} area",
            $"BIR74 {Sum("BIR74"):N0}",
            $"{100 * Sum("NWBIR74") / Sum("BIR74"):G3}%"
        );
        await Press("[data-place='2']", "Enter");
        Assert.True(
            await Get<bool>(
                $"shapes.zoom > 1 && shapes.x > shapes.around([{string.Join(',', members)}])[0] && shapes.x < shapes.around([{string.Join(',', members)}])[2]"
            )
        );
        Assert.Equal(clusters, await Press("[data-place='2']", "Enter"));
        Assert.NotEqual(clusters, await Press("#map", "ArrowLeft"));
        Assert.Empty(problems);
    }

    [BrowserFact]
    public async Task SpotsAreOutlinedAndListedFirstAndRatesSwitchFromSmoothedToRaw()
    {
        Dataset data = Dataset.Open(
            Repository.At("samples/nc-sids/counties.shp"),
            new() { Id = "FIPS", Data = Repository.At("samples/nc-sids/sids.csv") }
        );
        double[] deaths = data.Numbers("SID74").Values.ToArray();
        const int Halifax = 15;
        deaths[Halifax] = 90;
        Report report = Report.Analyze(data.Region().Select(new("deaths", deaths) { Per = data.Numbers("BIR74") }));
        await page.SetViewportAsync(new() { Width = 1366, Height = 660 });
        await Open(report.ToHtml(new(data.Map.Outlines, IsGeographic: true), data.Texts("NAME")));
        Task<string> Text(string selector) => Get<string>($"document.querySelector('{selector}').textContent");
        Task<string> Picture() => Get<string>("(map.draw(), map.picture.canvas.toDataURL())");

        Assert.InRange(await Get<double>("map.element.getBoundingClientRect().bottom"), 0, 660);
        string size = $"{report.HotSpots.Spots[0].Areas.Count} area";
        Check.Mentions(await Text(".answer"), "is clustered", size, "Halifax");
        Check.Mentions(await Text("#spot-list li"), size, "Halifax", "per 1,000");
        Assert.Equal(1, await Get<int>($"map.classes.filter(kind => kind === map.classes[{Halifax}]).length"));

        string smoothed = await Picture();
        Check.Mentions(await Text(".key:not([hidden])"), "per 1,000 BIR74, smoothed");
        await page.ClickAsync("[name=layer][value='3'] + span");
        Check.Mentions(await Text(".key:not([hidden])"), "as counted", $"to {1000 * 90 / data.Numbers("BIR74").Values.Span[Halifax]:G3}");
        string raw = await Picture();
        Assert.NotEqual(smoothed, raw);
        await Get<object>("map.spots = []");
        Assert.NotEqual(raw, await Picture());
        Assert.Empty(problems);
    }

    [BrowserFact]
    public async Task ChoosingASpotShowsItsMembersAndWhatLiesBehindIt()
    {
        Report report = await OpenSids();
        Task<int[]> Listed() => Get<int[]>("[...document.querySelectorAll('#areas tbody tr')].map(row => Number(row.dataset.area))");
        IReadOnlyList<HotSpot> spots = report.HotSpots.Spots;
        Assert.Equal(spots[0].Areas, (await Listed()).Take(spots[0].Areas.Count));

        await page.ClickAsync("[data-spot='1']");
        Assert.Equal(spots[1].Areas, await Listed());
        Check.Mentions(await Get<string>("document.getElementById('chosen-key').innerText"), "Spot 2", "the scan's region");
        await page.ClickAsync("#all-areas");
        Assert.Equal("1–25 of 100", await Get<string>("document.getElementById('page').textContent"));
        Assert.Empty(problems);
    }

    [BrowserFact]
    public async Task EveryFigureIsSavedAsAWholeSvg()
    {
        await OpenSids();

        // The files are caught on their way to the disk.
        await Get<object>(
            "window.saved = []; URL.createObjectURL = blob => saved.push(blob); HTMLAnchorElement.prototype.click = () => {}; 0"
        );
        IElementHandle[] buttons = await page.QuerySelectorAllAsync(".save");
        foreach (IElementHandle button in buttons)
            await button.ClickAsync();
        XElement[] files = Array.ConvertAll(await Get<string[]>("Promise.all(saved.map(blob => blob.text()))"), XElement.Parse);

        Assert.Equal(await Get<int>("document.querySelectorAll('figure').length"), files.Length);
        Assert.All(files, file => Assert.Equal("{http://www.w3.org/2000/svg}svg", file.Name.ToString()));
        Assert.All(files, file => Assert.DoesNotMatch("NaN|undefined", file.ToString()));
        Check.Mentions(files[0].Value, "37083", " km", "per 1,000");
        Assert.InRange(files[0].ToString().Split('z').Length, 100, int.MaxValue);
        Assert.Empty(problems);
    }

    private async Task<Report> OpenSids()
    {
        Dataset data = Dataset.Open(
            Repository.At("samples/nc-sids/counties.shp"),
            new() { Id = "FIPS", Data = Repository.At("samples/nc-sids/sids.csv") }
        );
        Report report = Report.Analyze(data.Region().Select(new("deaths", data.Numbers("SID74").Values) { Per = data.Numbers("BIR74") }));
        await Open(report.ToHtml());
        return report;
    }

    private async Task Open(string html)
    {
        await page.GoToAsync(new Uri(folder.Write("report.html", html)).AbsoluteUri);
        await page.WaitForSelectorAsync("body[data-drawn]");
        Assert.True(await Get<bool>($"views.every(view => {HasInk("picture")})"));
    }

    /// <summary>Reading pixels back would draw a warning to the console, so the canvas is compared with a blank one.</summary>
    private static string HasInk(string layer) =>
        $"(({{ width, height }}) => Object.assign(document.createElement('canvas'), "
        + $"{{ width, height }}).toDataURL())(view.{layer}.canvas) !== view.{layer}.canvas.toDataURL()";

    private Task<T> Get<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    /// <summary>The number of maps and charts that show a highlight.</summary>
    private Task<int> Marked() => Get<int>($"views.filter(view => {HasInk("highlight")}).length");

    private async Task PointAt(int area, bool click)
    {
        decimal[] at = await Get<decimal[]>(
            $$"""
            (() => {
              const view = map, frame = view.element.getBoundingClientRect(), [left, top, right, bottom] = shapes.boxes.slice(4 * {{area}});
              return [frame.left + view.left + view.scale * (left + right) / 2, frame.top + view.top + view.scale * (top + bottom) / 2];
            })()
            """
        );
        await (click ? page.Mouse.ClickAsync(at[0], at[1]) : page.Mouse.MoveAsync(at[0], at[1]));
    }

    private sealed class BrowserFactAttribute : FactAttribute
    {
        public BrowserFactAttribute() => Skip = Browser is null && !Repository.OnCi ? "Chromium is not installed." : null;
    }
}
