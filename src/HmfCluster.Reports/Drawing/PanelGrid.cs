using SkiaSharp;

namespace HmfCluster.Reports.Drawing;

/// <summary>Several small panels in rows, under one heading.</summary>
/// <param name="Count">How many.</param>
/// <param name="Look">Decides their size and their letters.</param>
internal sealed record PanelGrid(int Count, Look Look)
{
    private const int Side = 230;
    private const int Pitch = Side + 84;

    public int Columns => Count <= 3 ? Count : (int)Math.Ceiling(Math.Sqrt(Count));

    public SKSize SizeOnScreen => new(Columns * Pitch + 96, 24 + Rows * Pitch);

    private int Rows => (Count + Columns - 1) / Columns;

    /// <summary>Returns the room that is left below it.</summary>
    public SKRect DrawHeading(SKCanvas canvas, string title, SKRect room)
    {
        var lines = Look.IsPrinted ? Label.Lines(title, Look.FontSize, room.Width) : [title];
        var spacing = Panel.LineSpacing * Look.FontSize;
        foreach (var (index, line) in lines.Index())
            Label.Draw(canvas, line, new(room.MidX, (index + 0.8f) * spacing), Look.FontSize, room: room.Width);
        return room with { Top = lines.Count * spacing };
    }

    /// <param name="panel">The one to place.</param>
    /// <param name="index">Its number, from 0.</param>
    /// <param name="room">For all panels.</param>
    /// <param name="right">What stays free on this panel's right.</param>
    public Panel Place(Panel panel, int index, SKRect room, float right = 0)
    {
        var (row, column) = Math.DivRem(index, Columns);
        var width = room.Width / Columns;
        var height = room.Height / Rows;
        var letter = index < 26 ? $"{(char)('a' + index)}" : FormattableString.Invariant($"{index + 1}");
        var small = panel with
        {
            Area = SKRect.Create(72 + column * Pitch, 60 + row * Pitch, Side, Side),
            FontSize = 12,
            Title = Look.HasLetters ? $"({letter}) {panel.Title}" : panel.Title,
        };
        return Look.Fit(small, SKRect.Create(column * width, room.Top + row * height, width, height), right);
    }
}
