namespace Brink;

/// <summary>The preferred numbers of IEC 60063, in which resistors and capacitors are sold, by how many a decade has.</summary>
public enum ESeries
{
    /// <summary>No series.</summary>
    None = 0,

    /// <summary>1.0, 1.5, 2.2, 3.3, 4.7 and 6.8.</summary>
    E6 = 6,

    /// <summary>For parts with a tolerance of 10%.</summary>
    E12 = 12,

    /// <summary>For parts with a tolerance of 5%.</summary>
    E24 = 24,

    /// <summary>For parts with a tolerance of 2%.</summary>
    E48 = 48,

    /// <summary>For parts with a tolerance of 1%.</summary>
    E96 = 96,

    /// <summary>For parts with a tolerance of 0.5% or less.</summary>
    E192 = 192,
}
