namespace FastMom.LinearAlgebra;

/// <summary>The block sizes of the LU. They depend on the order of the matrix alone, so its bits do not depend on the threads.</summary>
internal static class Blocking
{
    /// <summary>The columns of a register tile.</summary>
    public const int NR = 4;

    /// <summary>The deepest product. A packed strip of A, two AVX-512 registers high, then takes 32 KiB of the first-level cache.</summary>
    public const int KC = 128;

    /// <summary>The distance between the runs of packed B. It is no power of two, so that they fall into different cache sets.</summary>
    public const int PackedRun = KC + 16;

    /// <summary>Narrow panels leave a small matrix enough column blocks to share among threads.</summary>
    public static int PanelWidth(int order) => order <= 400 ? 32 : order <= 1400 ? 64 : KC;

    /// <summary>Below this order, waking a second thread takes longer than the share it would do.</summary>
    public static int UsefulThreads(int order) => order < 160 ? 1 : Math.Max(2, order / PanelWidth(order) / 2);

    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;
}
