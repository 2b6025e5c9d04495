namespace FastMom;

/// <summary>The integral equation for the current on a <see cref="Dipole"/>.</summary>
public enum DipoleEquation
{
    /// <summary>Pocklington's, for the electric field.</summary>
    Pocklington,

    /// <summary>Hallén's, for the vector potential.</summary>
    Hallen,
}

/// <summary>The functions that the current is built from.</summary>
public enum DipoleBasis
{
    /// <summary>One triangle on each inner node.</summary>
    Triangle,

    /// <summary>One constant on each segment.</summary>
    Pulse,
}

/// <summary>How the equation is enforced.</summary>
public enum DipoleTesting
{
    /// <summary>At the centre of each basis function.</summary>
    Point,

    /// <summary>Weighted with each basis function.</summary>
    Galerkin,
}

/// <summary>Where the current flows.</summary>
public enum DipoleKernel
{
    /// <summary>On the surface of an open tube.</summary>
    Exact,

    /// <summary>On the axis, seen from the surface. It fails once a segment is shorter than the radius.</summary>
    Reduced,
}

/// <summary>Where the nodes lie.</summary>
public enum DipoleSpacing
{
    /// <summary>Equal segments, which give a Toeplitz matrix.</summary>
    Uniform,

    /// <summary>Segments that shrink toward the ends and the edges of the gap, which need far fewer unknowns.</summary>
    Graded,
}

/// <summary>How the matrix is computed and solved.</summary>
public enum DipoleMatrix
{
    /// <summary>Dense where it is small, graded or ill-conditioned, and otherwise Toeplitz.</summary>
    Auto,

    /// <summary>Every entry is integrated, and the matrix is factored by LU.</summary>
    Dense,

    /// <summary>One column is integrated, and GMRES iterates with FFT products.</summary>
    Toeplitz,

    /// <summary>The solver of large wire structures. Hallén's equation stays dense.</summary>
    Compressed,
}

/// <summary>How a <see cref="Dipole"/> becomes a matrix. With a gap feed, the defaults converge under either equation.</summary>
public sealed record DipoleScheme
{
    /// <summary>Pulses, point matching and the reduced kernel, as in Witenberg and Walkowiak's paper. It does not converge.</summary>
    public static DipoleScheme Paper { get; } =
        new() { Basis = DipoleBasis.Pulse, Testing = DipoleTesting.Point, Kernel = DipoleKernel.Reduced };

    /// <summary>The equation.</summary>
    public DipoleEquation Equation { get; init; }

    /// <summary>The basis.</summary>
    public DipoleBasis Basis { get; init; }

    /// <summary>The testing, or null for Galerkin's under Pocklington's equation with triangles, and otherwise point matching.</summary>
    public DipoleTesting? Testing { get; init; }

    /// <summary>The kernel.</summary>
    public DipoleKernel Kernel { get; init; }

    /// <summary>The mesh, or null for a uniform one in a single solve, and a graded one in a study whose scheme allows it.</summary>
    public DipoleSpacing? Spacing { get; init; }

    /// <summary>The kind of matrix and its solver.</summary>
    public DipoleMatrix Matrix { get; init; }

    internal bool IsHallen => Equation == DipoleEquation.Hallen;

    internal bool HasTriangles => Basis == DipoleBasis.Triangle;

    internal bool IsGalerkin => Testing is null ? !IsHallen && HasTriangles : Testing == DipoleTesting.Galerkin;

    internal bool IsExact => Kernel == DipoleKernel.Exact;

    internal bool IsGraded => Spacing == DipoleSpacing.Graded;

    /// <summary>With the testing that it stands for, and a mesh where it names none.</summary>
    internal DipoleScheme Settled(DipoleSpacing spacing) =>
        this with { Testing = IsGalerkin ? DipoleTesting.Galerkin : DipoleTesting.Point, Spacing = Spacing ?? spacing };

    internal int Unknowns(int segments) => HasTriangles ? segments - 1 : segments;
}
