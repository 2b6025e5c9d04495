using FastMom.LinearAlgebra;

namespace FastMom.Native;

/// <summary>The FASTMOM_SET_ constants of fastmom.h.</summary>
internal enum Setting
{
    Threads = 100,
    MemoryLimit,
    Engine,
    CountOperations,
    KeepMemory,
    Cancelled,
    Solver,
    Accuracy,
    Sweep,

    Formulation = 200,
    ExtendedKernel,
    InteractionRange,
    Refinement,
    ConnectsToGround,
    Tolerance,
    TrueCurves,
    Cliff,

    Equation = 300,
    Feed,
    GapWidth,
    FeedOffset,
    Basis,
    Testing,
    Kernel,
    Spacing,
    Matrix,
}

/// <summary>What <c>fastmom_set</c> can change.</summary>
internal interface ISettable : IHandled
{
    void Set(SettingValue value);
}

/// <summary>A number from the caller, read as the kind of value that its setting takes.</summary>
internal readonly record struct SettingValue(Setting Setting, double Number)
{
    public bool IsAutomatic => Number == -1;

    public bool Flag => OneOf(false, true);

    public double Finite => double.IsFinite(Number) ? Number : throw Fault("a finite number");

    public double Positive => Finite > 0 ? Number : throw Fault("a number above 0");

    public int? Level => IsAutomatic ? null : (int)Whole(0, int.MaxValue);

    public double? Tolerance => IsAutomatic ? null
        : Number is >= Method.FinestTolerance and < 1 ? Number
        : throw Fault("a tolerance from 1e-7 to below 1, or -1 for none");

    public double? Accuracy => IsAutomatic ? null
        : Number is >= CompressedSolver.FinestAccuracy and <= CompressedSolver.CoarsestAccuracy ? Number
        : throw Fault("an accuracy from 1e-9 to 0.01, or -1 for 1e-4");

    public long Whole(long least, long most) => Number >= least && Number <= most && double.IsInteger(Number)
        ? (long)Number
        : throw Fault(FormattableString.Invariant($"a whole number from {least} to {most}"));

    /// <summary>The choices are listed in the header's order, which so stays fixed whatever becomes of the engine's enumerations.</summary>
    public T OneOf<T>(params ReadOnlySpan<T> choices) => choices[(int)Whole(0, choices.Length - 1)];

    public CallException NotOf(IHandled target) => new(Status.BadArgument, $"a {target.Kind} has no setting {Setting}");

    private CallException Fault(string expected) => new(Status.BadArgument, $"the setting {Setting} cannot be {Number}; give {expected}");
}
