using System.Runtime.InteropServices;

namespace FastMom.Tests.Solving;

public class SolverTests
{
    private static readonly Frequency OneMetre = Frequency.FromMegahertz(299.8);
    private static readonly Antenna Dipole = Antenna.Dipole(0.47, 1e-3);

    [Fact]
    public void ASweepHasTheBitsOfSingleSolvesUnderAnyThreadCount()
    {
        Frequency[] frequencies = [.. Enumerable.Range(0, 30).Select(step => Frequency.FromMegahertz(250 + (step % 25 * 4)))];
        Complex[] alone = [.. frequencies.Select(frequency => Solver.Solve(Dipole, frequency).Sources[0].Impedance)];
        Assert.All([1, 2, 37], threads =>
            Assert.Equal(alone, Solver.Sweep(Dipole, frequencies, options: new() { Threads = threads }).Select(
                solution => solution.Sources[0].Impedance)));
    }

    [Fact]
    public void SolvesOnManyThreadsMayShareAWorkspace()
    {
        using var workspace = new Workspace();
        Complex Impedance(int index, Workspace shared) =>
            Solver.Solve(Antenna.Dipole(0.4 + (index * 0.002), 1e-3, 31 + (index % 3 * 10)), OneMetre, options: new() { Workspace = shared }).Sources[0].Impedance;
        Assert.Equal(
            Enumerable.Range(0, 60).Select(index => Impedance(index, null)),
            Enumerable.Range(0, 60).AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(index => Impedance(index, workspace)));
    }

    [Fact]
    public void AWorkspaceHandsBackTheSameMemory()
    {
        using var workspace = new Workspace();
        var first = workspace.Rent(1_000_000);
        workspace.Return(first);
        Assert.Same(first, workspace.Rent(900_000));
        workspace.Return(first);
        workspace.Return(workspace.Rent(5_000_000));
        Assert.True(first.IsClosed);
    }

    [Theory]
    [InlineData(1_000_000, true)]
    [InlineData(9_000_000, false)]
    public void AWorkspaceKeepsNoMoreThanTheMemoryLimit(long limit, bool freed)
    {
        using var workspace = new Workspace();
        var kept = workspace.Rent(5_000_000);
        workspace.Return(kept);
        Solver.Solve(Dipole, OneMetre, options: new() { Workspace = workspace, MemoryLimit = limit });
        Assert.Equal(freed, kept.IsClosed);
    }

    [Fact]
    public void SmallBuffersDoNotOverlapAndOutliveTheirWorkspace()
    {
        var workspace = new Workspace();
        var random = new Random(5);
        var buffers = Enumerable.Range(0, 60).Select(_ => workspace.Rent(random.Next(1 << random.Next(20)))).ToList();
        workspace.Dispose();
        buffers.ForEach(buffer => Marshal.Copy(new byte[buffer.Bytes], 0, buffer.DangerousGetHandle(), (int)buffer.Bytes));
        buffers.Sort((one, other) => one.DangerousGetHandle().CompareTo(other.DangerousGetHandle()));
        Assert.All(buffers.Zip(buffers.Skip(1)), pair =>
            Assert.True(pair.First.DangerousGetHandle() + pair.First.Bytes <= pair.Second.DangerousGetHandle()));
        Assert.All(buffers, buffer => Assert.Equal(0, buffer.DangerousGetHandle() % 64));
        buffers.ForEach(workspace.Return);
        Assert.All(buffers, buffer => Assert.True(buffer.IsClosed));
    }

    [Fact]
    public void JobsShareAFactorisationOnlyWhereTheMatrixIsTheSame()
    {
        Antenna moved = Dipole with { Sources = [new VoltageSource(5, 1)] }, loaded = Dipole with { Loads = [new ImpedanceLoad(3, 3, 50)] };
        SolveJob[] jobs = [.. new[] { Dipole, loaded, moved }.Select(antenna => new SolveJob(antenna, OneMetre, new()))];
        ImmutableArray<Solution> solutions = Solver.SolveAll(jobs, new() { CountOperations = true });
        Assert.Equal([true, true, false], solutions.Select(solution => solution.Cost.FillOperations.Value.Multiplications > 0));
        Assert.All(solutions, (solution, index) => Assert.Equal(Solver.Solve(jobs[index].Antenna, OneMetre).Sources[0], solution.Sources[0]));
        using FactoredAntenna factored = Solver.Factor(Dipole, OneMetre);
        Assert.Throws<InputException>(() => factored.Solve(loaded));
    }

    [Fact]
    public void SinglePrecisionFactorsGiveTheDoublePrecisionAnswer()
    {
        Antenna longWire = Antenna.Dipole(20.3, 1e-3, 701);
        Complex refined = Solver.Solve(longWire, OneMetre).Sources[0].Impedance;
        Complex direct = Solver.Solve(longWire, OneMetre, options: new() { MemoryLimit = 9_000_000 }).Sources[0].Impedance;
        Assert.InRange((refined - direct).Magnitude / direct.Magnitude, 0, 1e-11);
    }

    [Fact]
    public void TheChargeOnOneArmIsWhatTheCurrentBringsToIt()
    {
        Solution solution = Solver.Solve(Antenna.Dipole(0.47, 1e-4, 101), OneMetre);
        Complex charge = solution.Segments[60..100].Aggregate(Complex.Zero, (sum, segment) => sum + (segment.Charge * 0.47 / 101));
        Complex flux = (solution.Segments[59].Current + solution.Segments[60].Current - solution.Segments[99].Current - solution.Segments[100].Current) / 2;
        Assert.InRange(((Complex.ImaginaryOne * OneMetre.Angular * charge / flux) - 1).Magnitude, 0, 5e-3);
    }

    [Fact]
    public void UnsoundModelsAreRefusedWithTheirCause()
    {
        Wire wire = Dipole.Wires[0];
        (Antenna Model, string Cause)[] cases =
        [
            (new(), "no wires"),
            (Dipole with { Wires = default }, "unset"),
            (Dipole with { Wires = [wire with { End = wire.Start }] }, "no length"),
            (Dipole with { Wires = [wire with { End = new(double.NaN, 0, 0) }] }, "not a number"),
            (Dipole with { Wires = [wire with { Radius = 0 }] }, "radius of 0"),
            (Dipole with { Wires = [wire with { LengthRatio = 1e-3 }] }, "too short"),
            (Dipole with { Wires = [wire with { Segments = int.MaxValue }] }, "the limit is"),
            (Dipole with { Sources = [] }, "no source"),
            (Dipole with { Sources = [new VoltageSource(22, 1)] }, "use 1 to 21"),
            (Dipole with { Sources = [new CurrentSource(2, double.NaN)] }, "finite"),
            (Dipole with { Loads = [new ConductorLoad(1, 21, 0)] }, "conductivity"),
            (Dipole with { Loads = [new InsulationLoad(1, 21, 0.5, 1e-2)] }, "permittivity"),
            (Dipole with { Networks = [new TransmissionLine(1, 2, 0)] }, "impedance is 0"),
        ];
        Assert.All(cases, pair => Assert.Contains(pair.Cause, Assert.Throws<InputException>(() => Solver.Solve(pair.Model, OneMetre)).Message));
        Assert.All(Enum.GetValues<MatrixSolver>(), solver => Assert.Contains("GB", Assert.Throws<InputException>(() => Solver.Solve(
            Dipole with { Wires = [wire with { Segments = 1_000_001 }] }, OneMetre,
            options: new() { Solver = solver, MemoryLimit = 1 << 30 })).Message));
        Assert.Throws<InputException>(() => Solver.Solve(Dipole, default));
        Assert.Throws<InputException>(() => Solver.Solve(Dipole, OneMetre, options: new() { Threads = 0 }));
        Assert.Throws<InputException>(() => Solver.Solve(Dipole, OneMetre, options: new() { Sweep = (SweepMode)2 }));
    }

    [Fact]
    public void InsulationThinnerThanItsWireIsLeftOffWithAWarning()
    {
        Solution sleeved = Solver.Solve(Dipole with { Loads = [new InsulationLoad(1, 21, 3, 1e-4)] }, OneMetre);
        Assert.Equal(Solver.Solve(Dipole, OneMetre).Sources[0], sleeved.Sources[0]);
        Assert.Equal("insulation-too-thin", Assert.Single(sleeved.Warnings).Code);
    }

    [Fact]
    public void ACancelledSweepStops() => Assert.ThrowsAny<OperationCanceledException>(() =>
        Solver.Sweep(Dipole, Enumerable.Range(1, 99).Select(step => Frequency.FromMegahertz(step)), options: new() { CancellationToken = new(canceled: true) }));
}
