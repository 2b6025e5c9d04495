using FastMom.Numerics;

namespace FastMom;

public static partial class Solver
{
    /// <summary>
    /// Refines the mesh until the impedance of every source is within a tolerance, and follows the peak gain with it. Gaps and
    /// loads keep the width of their segments, so the limit is that of the model as written.
    /// </summary>
    /// <param name="antenna">The model. It needs a voltage or current source.</param>
    /// <param name="frequency">The frequency.</param>
    /// <param name="tolerance">The error allowed, relative to the magnitude of the impedance: from 10⁻⁷ to below 1.</param>
    /// <param name="method">
    /// Pocklington's or Hallén's formulation, or null for Pocklington's. Its refinement, if set, is the last level to try, and its
    /// settings for NEC-2's method apply to <see cref="ConvergenceStudy.Nec2Impedance"/>. Its own tolerance gives way to the one above.
    /// </param>
    /// <param name="options">Threads, memory, progress and cancellation, or null for the defaults.</param>
    /// <returns>The study, whose status says whether it met the tolerance. A cancelled one keeps its finished levels.</returns>
    /// <exception cref="InputException">The model is unsound for the formulation, or its coarsest mesh is too large.</exception>
    /// <exception cref="SolverException">The matrix of the coarsest mesh is singular.</exception>
    /// <exception cref="OperationCanceledException">The study was cancelled before its first level was finished.</exception>
    public static ConvergenceStudy Converge(
        Antenna antenna, Frequency frequency, double tolerance = 1e-3, Method? method = null, SolverOptions? options = null) =>
        Study(antenna, frequency, tolerance, method ?? new() { Formulation = Formulation.Pocklington }, options ?? SolverOptions.Default).Result;

    /// <summary>Counts and times Pocklington's and Hallén's equations on a model, at equal size and at equal accuracy.</summary>
    /// <param name="antenna">The model, in free space or over perfect ground. It needs a voltage or current source.</param>
    /// <param name="frequency">The frequency.</param>
    /// <param name="tolerance">The accuracy to compare at, relative to the magnitude of the impedance: from 10⁻⁶ to below 1.</param>
    /// <param name="options">Threads, memory, progress and cancellation, or null for the defaults. Both engines run.</param>
    /// <exception cref="InputException">The model is unsound for one of the equations, or too large.</exception>
    /// <exception cref="SolverException">A matrix is singular.</exception>
    public static StructureComparison Compare(Antenna antenna, Frequency frequency, double tolerance = 1e-3,
        SolverOptions? options = null) =>
        StructureComparison.Run(antenna, frequency, tolerance, Method.Default, options ?? SolverOptions.Default);

    /// <summary>A study that follows the gain, with a cliff or without, and has NEC-2's value beside it.</summary>
    internal static (ConvergenceStudy Result, StructureStudy Study) Study(
        Antenna antenna, Frequency frequency, double tolerance, Method method, SolverOptions options, Cliff cliff = Cliff.None)
    {
        ArgumentNullException.ThrowIfNull(antenna);
        if (method is { Formulation: Formulation.Nec2, Tolerance: null })
        {
            throw new InputException("NEC-2's method has no limit under refinement; choose the Pocklington or Hallén formulation");
        }

        var study = new StructureStudy(new(antenna, frequency, method with { Tolerance = tolerance })) { FollowsGain = cliff };
        Execution execution = options.ToExecution();
        var ladder = new MeshLadder([study], new SweepPlan([study.Job], options.RequireRoom).Meshes[0], options, execution);
        PortSource first = antenna.Sources.OfType<PortSource>().FirstOrDefault() ?? throw new InputException(
            "a study follows the impedance of voltage and current sources, and the model has none; "
                + "add one, or solve it to a tolerance ('fastmom run --tolerance'), which follows the currents",
            antenna.Sources.FirstOrDefault()?.Origin.Line ?? 0);
        ladder.Start();
        if (!study.HasFirstImpedance)
        {
            throw new InputException(
                "the first source has no voltage or carries no current, so it has no impedance to follow; drive it, or put another first",
                first.Origin.Line);
        }

        Complex? nec2 = antenna.IsBuried ? null : SolveAsNec2(antenna, frequency, method, options);
        ladder.Climb();
        return (study.Result(nec2), study);
    }

    /// <summary>Null where NEC-2's method cannot solve the model or is stopped, which loses none of a study's levels.</summary>
    private static Complex? SolveAsNec2(Antenna antenna, Frequency frequency, Method method, SolverOptions options)
    {
        try
        {
            var nec2 = new Method { ExtendedKernel = method.ExtendedKernel, InteractionRange = method.InteractionRange };
            return Solve(antenna, frequency, nec2, options with { CountOperations = false }).Sources[0].Impedance;
        }
        catch (Exception failure) when (failure is InputException or SolverException or OperationCanceledException)
        {
            return null;
        }
    }
}
