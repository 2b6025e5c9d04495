using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// The radiation of a current, r·E = −(jkη/4π) ∫ I e^{jk r̂·r} dt across r̂, with its image weighted by the reflection coefficients
/// of the spot where its ray meets the ground. Buried current has no image, and is refracted. Lanes run over directions.
/// </summary>
internal sealed class FarField
{
    /// <summary>Directions in one task: a multiple of every lane width.</summary>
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

    /// <summary>Null where every ray meets the same ground.</summary>
    private readonly MixedGround? mixed;

    /// <summary>Null where no current lies in the soil.</summary>
    private readonly BuriedRadiators? buried;

    /// <summary>How many radians below z = 0 the lowest reflecting surface lies.</summary>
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
        SecondMedium? second = HasGround && cliff != Cliff.None ? ground.SecondMedium : null;
        drop = Math.Abs(second?.Drop ?? 0) * Wavenumber;
        int pieces = current.Pieces.Length;
        if (current.IsBuriedIn(ground))
        {
            buried = new(current.OnSide(below: true), this.ground);
            current = current.OnSide(below: false);
        }

        radiators = Radiators.Of(current, merges: true);
        if (second is not null || this.ground.Surface.HasScreen)
        {
            mixed = new(current, radiators, this.ground, second is null ? Cliff.None : cliff, second);
        }

        IsMeaningless = RadiatorCount > 3L * pieces;
        allowances = Math.Max(1, pieces / PiecesPerAllowance);
        tree = IsUniform && current.Pieces.Length >= RadiationTree.FewestPieces ? new(radiators, execution) : null;
    }

    public double Wavenumber => ground.Wavenumber;

    public bool HasGround => ground.HasImage;

    /// <summary>How many stretches of wire each direction sums, at most.</summary>
    public int RadiatorCount => InAir.Length + InSoil.Length;

    /// <summary>Whether the segments average several wavelengths, as with the wrong units. Such lobes are not worth resolving.</summary>
    public bool IsMeaningless { get; }

    /// <summary>Whether every ray meets the same ground.</summary>
    public bool IsUniform => mixed is null;

    /// <summary>How many directions of a large grid to sample at a time. A table's work for each θ is shared by those at that θ.</summary>
    public int Strip => prepared is null ? 1 << 16 : 1 << 20;

    private Radiator[] InAir => mixed?.Pieces ?? radiators;

    private Radiator[] InSoil => buried?.Radiators ?? [];

    /// <summary>The cost of a grid, in directions times radiators of the direct sum.</summary>
    public double Work(GridSize grid) => (tree?.Work(grid) ?? grid.Directions * InAir.Length) + (grid.Directions * InSoil.Length);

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
        Radiator[] all = buried is null
            ? InAir
            : [.. InAir, .. InSoil.Select(sunk => sunk with { Centre = sunk.Centre.Image, Direction = sunk.Direction.Image })];
        double[] moments = Array.ConvertAll(all, radiator => radiator.LargestMoment);
        int[] rising = [.. Enumerable.Range(0, RadiatorCount)];
        Array.Sort(moments, rising);

        var box = new Box();
        for (int at = 0; at < rising.Length; at++)
        {
            allowance -= moments[at];
            if (allowance <= 0 || at == rising.Length - 1)
            {
                (Point3 centre, Point3 direction, double reach, _) = all[rising[at]];
                box.Include(centre - (direction * reach));
                box.Include(centre + (direction * reach));
            }
        }

        return Fields.Aperture.Of(box, HasGround, drop);
    }

    private FarFieldSamples Sample(Bearings bearings, bool[] isBelowGround)
    {
        int count = bearings.Count;
        var samples = new FarFieldSamples(count, isBelowGround);
        Summed summed = Sum(bearings);

        // Rows that lie half a turn after the first ones come with those, and the others have tasks of their own.
        int turn = IsUniform && summed.Direct is null ? bearings.HalfTurn(HasGround) * bearings.Thetas.Length : 0;
        int paired = Math.Min(turn, count - turn);
        var batches = new List<Batch>();
        Cut(0, paired, turn);
        Cut(paired, turn, 0);
        Cut(turn + paired, count, 0);
        Execution team = (long)count * RadiatorCount < WorthThreads ? execution with { Threads = 1 } : execution;
        team.For(batches.Count, task => execution.Lanes.Run(batches[task]));
        return samples;

        void Cut(int from, int to, int partners)
        {
            for (int first = from; first < to; first += DirectionsPerTask)
            {
                batches.Add(new(this, bearings, summed, samples, first, Math.Min(DirectionsPerTask, to - first), partners));
            }
        }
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

    /// <summary>The radiation vectors of a request and of its mirrored directions, where tables gave them.</summary>
    private readonly record struct Summed(FieldVector[]? Direct, FieldVector[]? Mirrored);

    /// <summary>Some consecutive directions, and unless <paramref name="turn"/> is 0 their partners in the rows that many directions on.</summary>
    [SkipLocalsInit]
    private readonly struct Batch(FarField field, Bearings bearings, Summed summed, FarFieldSamples samples, int first, int count, int turn)
        : ILaneWork
    {
        private readonly double strength = -field.Wavenumber * FreeSpace.Impedance / (4 * Math.PI);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            ((double Sin, double Cos)[] thetas, (double Sin, double Cos)[] phis, bool isGrid) = bearings;
            Span<double> sinTheta = stackalloc double[count], cosTheta = stackalloc double[count];
            Span<double> sinPhi = stackalloc double[count], cosPhi = stackalloc double[count];
            Span<int> places = stackalloc int[count], partners = stackalloc int[count];
            (int row, int column) = Math.DivRem(first, thetas.Length);
            for (int i = 0; i < count; i++)
            {
                (sinTheta[i], cosTheta[i]) = thetas[column];
                (sinPhi[i], cosPhi[i]) = phis[isGrid ? row : column];
                places[i] = first + i;
                partners[i] = turn + (row * thetas.Length) + (field.HasGround ? column : thetas.Length - 1 - column);
                (row, column) = column + 1 == thetas.Length ? (row + 1, 0) : (row, column + 1);
            }

            for (int i = 0; i < count; i += T.Count)
            {
                var to = new Directions<T>(
                    Lanes.Load<T>(sinTheta, i), Lanes.Load<T>(cosTheta, i), Lanes.Load<T>(sinPhi, i), Lanes.Load<T>(cosPhi, i));
                if (field.HasGround)
                {
                    OverGround(to, places[i..], partners[i..]);
                }
                else
                {
                    InFreeSpace(to, places[i..], partners[i..]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private void InFreeSpace<T>(in Directions<T> to, ReadOnlySpan<int> places, ReadOnlySpan<int> partners)
            where T : unmanaged, ILane<T>
        {
            Radiate(to, summed.Direct, places[0], out WideField<T> forward, out WideField<T> backward);
            Store(places, to, forward, default, strength);
            if (turn > 0)
            {
                Store(partners, to.Turned.Mirrored, backward, default, strength);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private void OverGround<T>(in Directions<T> asked, ReadOnlySpan<int> places, ReadOnlySpan<int> partners)
            where T : unmanaged, ILane<T>
        {
            if (!T.AnyLess(Horizon, asked.CosTheta))
            {
                samples.Store<T>(places, default, default);
                samples.Store<T>(turn > 0 ? partners : [], default, default);
                return;
            }

            T scale = T.SelectLess(asked.CosTheta, Horizon, 0.0, strength);
            Directions<T> to = asked with { CosTheta = T.Max(asked.CosTheta, 0.0) };
            Radiate(to, summed.Direct, places[0], out WideField<T> up, out WideField<T> turnedDown);
            if (field.mixed is MixedGround mixed)
            {
                Store(places, to, up, mixed.Reflect(to), scale);
                return;
            }

            Radiate(to.Mirrored, summed.Mirrored, places[0], out WideField<T> down, out WideField<T> turnedUp);
            (ComplexLane<T>, ComplexLane<T>) coefficients = field.ground.Surface.At(to.CosTheta);
            Store(places, to, up, Reflect(to, down, coefficients), scale);
            if (turn > 0)
            {
                Store(partners, to.Turned, turnedUp, Reflect(to.Turned, turnedDown, coefficients), scale);
            }
        }

        /// <summary>The image radiates upward as the current itself does in the mirrored direction, with the sign of the θ part changed.</summary>
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private static (ComplexLane<T> Theta, ComplexLane<T> Phi) Reflect<T>(
            in Directions<T> to, in WideField<T> down, in (ComplexLane<T> Vertical, ComplexLane<T> Horizontal) coefficients)
            where T : unmanaged, ILane<T>
        {
            (ComplexLane<T> theta, ComplexLane<T> phi) = to.Mirrored.Across(down);
            return (-(theta * coefficients.Vertical), phi * coefficients.Horizontal);
        }

        /// <summary>The radiation vector toward <paramref name="to"/>, which tables may have given, and for partners the opposite one.</summary>
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private void Radiate<T>(in Directions<T> to, FieldVector[]? tabulated, int index, out WideField<T> forward, out WideField<T> backward)
            where T : unmanaged, ILane<T>
        {
            if (tabulated is null)
            {
                Radiators.Sum(field.radiators, to.Unit, isBothWays: turn > 0, out forward, out backward);
                return;
            }

            forward = WideField<T>.Load(tabulated.AsSpan(index));
            backward = default;
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private void Store<T>(
            ReadOnlySpan<int> places, in Directions<T> to, in WideField<T> direct, in (ComplexLane<T> Theta, ComplexLane<T> Phi) reflected, T scale)
            where T : unmanaged, ILane<T>
        {
            (ComplexLane<T> theta, ComplexLane<T> phi) = to.Across(direct);
            field.buried?.Add(to, ref theta, ref phi);
            samples.Store(places, (theta + reflected.Theta).TimesJ() * scale, (phi + reflected.Phi).TimesJ() * scale);
        }
    }
}
