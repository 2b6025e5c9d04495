using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// The radiation of a current, r·E = −(jkη/4π) ∫ I e^{jk r̂·r} dt across r̂, with its image weighted by the reflection coefficients
/// of the spot where its ray meets the ground. Lanes run over directions.
/// </summary>
internal sealed class FarField
{
    /// <summary>Directions in one task: a multiple of every lane width, so that tasks never share a store.</summary>
    private const int DirectionsPerTask = 32 * Lanes.Padding;

    /// <summary>Directions times radiators below which waking another thread costs more than it saves.</summary>
    private const long WorthThreads = 100_000;

    /// <summary>cos 90.01°: as in NEC-2, a direction this little below the horizon counts as on it.</summary>
    private const double Horizon = -1.75e-4;

    /// <summary>Up to this many pieces, a limit on work is taken as it is given. Beyond, it grows with them, as a solve does.</summary>
    private const double PiecesPerAllowance = 25_000;

    private readonly Radiator[] radiators;
    private readonly double allowances;

    /// <summary>Null where the pieces are few, or each meets its own ground.</summary>
    private readonly RadiationTree? tree;
    private readonly Execution execution;
    private readonly GroundModel ground;
    private readonly Cliff cliff;
    private readonly double edge;
    private readonly double drop;

    /// <summary>The tables that requests share, or null where each makes its own.</summary>
    private RadiationSum? prepared;

    public FarField(MeshCurrent current, Ground ground, PatternRequest request, Execution execution)
        : this(current, request.UsesScreen ? ground : ground with { Screen = null }, request.Cliff, execution)
    {
    }

    public FarField(MeshCurrent current, Ground ground, Cliff cliff, Execution execution)
    {
        this.ground = GroundModel.ForFarFields(ground, current.Wavenumber);
        this.execution = execution;
        if (HasGround && ground.SecondMedium is SecondMedium second)
        {
            this.cliff = cliff;
            edge = second.Distance;
            drop = second.Drop;
        }

        radiators = Radiators.Of(current, merges: IsUniform);
        IsMeaningless = radiators.Length > 3L * current.Pieces.Length;
        allowances = Math.Max(1, current.Pieces.Length / PiecesPerAllowance);
        tree = IsUniform && current.Pieces.Length >= RadiationTree.FewestPieces ? new(radiators, execution) : null;
    }

    public double Wavenumber => ground.Wavenumber;

    public bool HasGround => ground.HasImage;

    /// <summary>How many stretches of wire each direction sums.</summary>
    public int RadiatorCount => radiators.Length;

    /// <summary>Whether the segments average several wavelengths, as with the wrong units. Such lobes are not worth resolving.</summary>
    public bool IsMeaningless { get; }

    /// <summary>Whether every ray meets the same ground.</summary>
    public bool IsUniform => cliff == Cliff.None && !ground.Surface.HasScreen;

    /// <summary>How many directions of a large grid to sample at a time. A table's work for each θ is shared by those at that θ.</summary>
    public int Strip => prepared is null ? 1 << 16 : 1 << 20;

    /// <summary>The cost of a grid, in directions times radiators of the direct sum.</summary>
    public double Work(GridSize grid) => tree?.Work(grid) ?? grid.Directions * radiators.Length;

    /// <summary>Whether a grid stays within a limit on <see cref="Work"/>.</summary>
    public bool Affords(GridSize grid, double mostWork) => Work(grid) <= mostWork * allowances;

    /// <summary>The same field, holding the tables that suit a grid, for a caller that samples it in many parts.</summary>
    public FarField PreparedFor(GridSize grid)
    {
        var field = (FarField)MemberwiseClone();
        field.prepared = tree?.SumFor(grid);
        return field;
    }

    /// <summary>
    /// The grid of a request. NEC-2 leaves out θ above 90° over a ground, but takes θ below −90° for a direction like any other, where
    /// the image mirrors the sky. Optimisers average over those, so they hold the mirrored sky here, and are marked as below the ground.
    /// </summary>
    public FarFieldSamples Sample(Steps theta, Steps phi)
    {
        (double Sin, double Cos)[] thetas = theta.SinesAndCosines();
        bool[] isBelowGround = Array.ConvertAll(thetas, angle => HasGround && angle.Cos < Horizon);
        for (int i = 0; i < thetas.Length; i++)
        {
            thetas[i].Cos *= isBelowGround[i] && theta[i] < 0 ? -1 : 1;
        }

        return Sample(new(thetas, phi.SinesAndCosines(), IsGrid: true), isBelowGround);
    }

    /// <summary>Every θ with every φ, with θ running fastest.</summary>
    public FarFieldSamples SampleGrid((double Sin, double Cos)[] thetas, (double Sin, double Cos)[] phis) =>
        Sample(new(thetas, phis, IsGrid: true), []);

    /// <summary>Each θ with the φ of the same index.</summary>
    public FarFieldSamples SamplePairs((double Sin, double Cos)[] thetas, (double Sin, double Cos)[] phis) =>
        Sample(new(thetas, phis, IsGrid: false), []);

    /// <summary>The size of the current with its image, without stretches whose fields together stay below a limit.</summary>
    /// <param name="negligibleIntensity">That limit, as |r·E|².</param>
    public Aperture Aperture(double negligibleIntensity = 0)
    {
        double voltsPerMoment = (HasGround ? 2 : 1) * Wavenumber * FreeSpace.Impedance / (4 * Math.PI);
        double allowance = Math.Sqrt(negligibleIntensity) / voltsPerMoment;
        double[] moments = Array.ConvertAll(radiators, radiator => radiator.LargestMoment);
        int[] rising = [.. Enumerable.Range(0, radiators.Length)];
        Array.Sort(moments, rising);

        var box = new Box();
        for (int at = 0; at < rising.Length; at++)
        {
            allowance -= moments[at];
            if (allowance <= 0 || at == rising.Length - 1)
            {
                (Point3 centre, Point3 direction, double reach, _) = radiators[rising[at]];
                box.Include(centre - (direction * reach));
                box.Include(centre + (direction * reach));
            }
        }

        return Fields.Aperture.Of(box, HasGround, cliff == Cliff.None ? 0 : Math.Abs(drop) * Wavenumber);
    }

    private FarFieldSamples Sample(Bearings bearings, bool[] isBelowGround)
    {
        int count = bearings.Count;
        var samples = new FarFieldSamples(count, isBelowGround);
        Summed summed = Sum(bearings);
        Execution team = (long)count * radiators.Length < WorthThreads ? execution with { Threads = 1 } : execution;
        team.For(
            (count + DirectionsPerTask - 1) / DirectionsPerTask,
            task => execution.Lanes.Run(new Batch(this, bearings, summed, samples, task * DirectionsPerTask)));
        return samples;
    }

    private Summed Sum(Bearings bearings)
    {
        // Tables that suit a grid may cost more than the radiators do where no two directions share a θ.
        RadiationSum? sum = prepared is null ? tree?.SumFor(bearings.Size)
            : prepared.Work(bearings.Size) < (double)bearings.Count * radiators.Length ? prepared
            : null;
        return sum is null ? default
            : !HasGround ? new(sum.Toward(bearings, execution), null)
            : new(sum.Toward(bearings.Folded(1), execution), sum.Toward(bearings.Folded(-1), execution));
    }

    /// <summary>The θ and φ parts of the radiation vector toward <paramref name="to"/>, which may have been summed already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ComplexLane<T> Theta, ComplexLane<T> Phi) Radiate<T>(in Directions<T> to, FieldVector[]? summed, int index)
        where T : unmanaged, ILane<T>
    {
        WideField<T> sum = summed is null ? Radiators.Sum(radiators, to.Unit) : WideField<T>.Load(summed.AsSpan(index));
        ComplexLane<T> outward = (sum.X * to.CosPhi).AddScaled(sum.Y, to.SinPhi);
        return ((outward * to.CosTheta).AddScaled(sum.Z, -to.SinTheta), (sum.Y * to.CosPhi).AddScaled(sum.X, -to.SinPhi));
    }

    /// <summary>
    /// The image radiates upward as the current itself does in the mirrored direction, with the sign of the θ part changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ComplexLane<T> Theta, ComplexLane<T> Phi) ReflectFromUniformGround<T>(in Directions<T> to, FieldVector[]? summed, int index)
        where T : unmanaged, ILane<T>
    {
        (ComplexLane<T> theta, ComplexLane<T> phi) = Radiate(to with { CosTheta = -to.CosTheta }, summed, index);
        (ComplexLane<T> vertical, ComplexLane<T> horizontal) = ground.Surface.At(to.CosTheta);
        return (-(theta * vertical), phi * horizontal);
    }

    /// <summary>Each radiator's ray meets the screen, the first medium or the second. Nothing is diffracted at their edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ComplexLane<T> Theta, ComplexLane<T> Phi) ReflectFromMixedGround<T>(in Directions<T> to)
        where T : unmanaged, ILane<T>
    {
        (ComplexLane<T> nearVertical, ComplexLane<T> nearHorizontal) = ground.Surface.At(to.CosTheta);
        (ComplexLane<T> farVertical, ComplexLane<T> farHorizontal) = ground.Beyond.At(to.CosTheta);
        ComplexLane<T> detour = ComplexLane<T>.Delay(to.CosTheta * (2 * Wavenumber * drop));
        (farVertical, farHorizontal) = (farVertical * detour, farHorizontal * detour);

        (T x, T y, T secant) = (to.SinTheta * to.CosPhi, to.SinTheta * to.SinPhi, 1.0 / T.Max(to.CosTheta, 1e-30));
        ComplexLane<T> theta = default, phi = default;
        foreach (ref readonly Radiator radiator in radiators.AsSpan())
        {
            Point3 centre = radiator.Centre * (1 / Wavenumber);
            (T spotX, T spotY) = (T.MultiplyAdd(x * secant, centre.Z, centre.X), T.MultiplyAdd(y * secant, centre.Z, centre.Y));
            T radius = T.Sqrt(T.MultiplyAdd(spotX, spotX, spotY * spotY));
            (ComplexLane<T> vertical, ComplexLane<T> horizontal) = (nearVertical, nearHorizontal);
            if (cliff != Cliff.None)
            {
                T distance = cliff == Cliff.Linear ? spotX : radius;
                vertical = ComplexLanes.SelectLess(distance, edge, vertical, farVertical);
                horizontal = ComplexLanes.SelectLess(distance, edge, horizontal, farHorizontal);
            }

            if (T.AnyLess(radius, ground.Surface.ScreenLength))
            {
                (ComplexLane<T> screenVertical, ComplexLane<T> screenHorizontal) = ground.Surface.OnScreen(to.CosTheta, radius);
                vertical = ComplexLanes.SelectLess(radius, ground.Surface.ScreenLength, screenVertical, vertical);
                horizontal = ComplexLanes.SelectLess(radius, ground.Surface.ScreenLength, screenHorizontal, horizontal);
            }

            Point3 axis = radiator.Direction;
            ComplexLane<T> moment = radiator.Toward(x, y, -to.CosTheta);
            T outward = T.MultiplyAdd(to.CosPhi, axis.X, to.SinPhi * axis.Y);
            theta = theta.AddScaled(moment * vertical, T.MultiplyAdd(outward, to.CosTheta, to.SinTheta * axis.Z));
            phi = phi.AddScaled(moment * horizontal, (to.CosPhi * axis.Y) - (to.SinPhi * axis.X));
        }

        return (theta, phi);
    }

    /// <summary>The radiation vectors of a request and of its mirrored directions, where tables gave them.</summary>
    private readonly record struct Summed(FieldVector[]? Direct, FieldVector[]? Mirrored);

    private readonly struct Batch(FarField field, Bearings bearings, Summed summed, FarFieldSamples samples, int first) : ILaneWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            ((double Sin, double Cos)[] thetas, (double Sin, double Cos)[] phis, bool isGrid) = bearings;
            int count = Math.Min(DirectionsPerTask, bearings.Count - first);
            Span<double> sinTheta = stackalloc double[count], cosTheta = stackalloc double[count];
            Span<double> sinPhi = stackalloc double[count], cosPhi = stackalloc double[count];
            (int row, int column) = Math.DivRem(first, thetas.Length);
            for (int i = 0; i < count; i++)
            {
                ((sinTheta[i], cosTheta[i]), (sinPhi[i], cosPhi[i])) = (thetas[column], phis[isGrid ? row : column]);
                (row, column) = column + 1 == thetas.Length ? (row + 1, 0) : (row, column + 1);
            }

            double strength = -field.Wavenumber * FreeSpace.Impedance / (4 * Math.PI);
            for (int i = 0; i < count; i += T.Count)
            {
                var to = new Directions<T>(
                    Lanes.Load<T>(sinTheta, i), Lanes.Load<T>(cosTheta, i), Lanes.Load<T>(sinPhi, i), Lanes.Load<T>(cosPhi, i));
                ComplexLane<T> theta = default, phi = default;
                T scale = strength;
                if (!field.HasGround)
                {
                    (theta, phi) = field.Radiate(to, summed.Direct, first + i);
                }
                else if (T.AnyLess(Horizon, to.CosTheta))
                {
                    scale = T.SelectLess(to.CosTheta, Horizon, 0.0, scale);
                    to = to with { CosTheta = T.Max(to.CosTheta, 0.0) };
                    (theta, phi) = field.Radiate(to, summed.Direct, first + i);
                    (ComplexLane<T> imageTheta, ComplexLane<T> imagePhi) =
                        field.IsUniform ? field.ReflectFromUniformGround(to, summed.Mirrored, first + i) : field.ReflectFromMixedGround(to);
                    (theta, phi) = (theta + imageTheta, phi + imagePhi);
                }

                samples.Store(first + i, theta.TimesJ() * scale, phi.TimesJ() * scale);
            }
        }
    }
}
