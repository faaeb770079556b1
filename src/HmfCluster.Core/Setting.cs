using HmfCluster.Core.InitialConditions;
using HmfCluster.Core.Methods;

namespace HmfCluster.Core;

/// <summary>The value of a method's key: a number, a name, a flag, a list, or a two-column table.</summary>
public abstract class Setting
{
    private Setting() { }

    /// <summary>A number, such as <c>dt</c>.</summary>
    public static implicit operator Setting(double value) => new Number(value);

    /// <summary>A name, such as <c>family</c>.</summary>
    public static implicit operator Setting(string value) => new Text(value);

    /// <summary>A flag, such as <c>estimate_error</c>.</summary>
    public static implicit operator Setting(bool value) => new Flag(value);

    /// <summary>A list of numbers, such as <c>damping</c>.</summary>
    public static implicit operator Setting(double[] values) => new Numbers([.. values]);

    /// <summary>A list of names, such as <c>measure</c>.</summary>
    public static implicit operator Setting(string[] values) => new Texts([.. values]);

    /// <summary>A shape's table, such as <c>p_table</c>.</summary>
    public static implicit operator Setting((double X, double Density)[] rows) => new Table([.. rows]);

    /// <summary>The value as a sweep file spells it.</summary>
    public override string ToString() => MethodDefinition.Literal(this);

    internal sealed class Number(double value) : Setting
    {
        public double Value => value;
    }

    internal sealed class Text(string value) : Setting
    {
        public string Value => value;
    }

    internal sealed class Flag(bool value) : Setting
    {
        public bool Value => value;
    }

    internal sealed class Numbers(ImmutableArray<double> values) : Setting
    {
        public ImmutableArray<double> Values => values;
    }

    internal sealed class Texts(ImmutableArray<string> values) : Setting
    {
        public ImmutableArray<string> Values => values;
    }

    internal sealed class Table(ImmutableArray<(double X, double Density)> rows) : Setting
    {
        public const int MaxRows = 4096;

        public ImmutableArray<(double X, double Density)> Rows => rows;

        /// <summary>
        /// What the user gave, if the rows were read from it in this process. It is no part of a definition.
        /// </summary>
        public TableOrigin? Origin { get; init; }
    }
}
