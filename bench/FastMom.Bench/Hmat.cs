using System.Diagnostics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FastMom.LinearAlgebra;
using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>How the peer finds a block's low-rank form. The first two fill the whole block, the others some rows and columns.</summary>
internal enum HmatCompression
{
    Svd,
    AcaFull,
    AcaPartial,
    AcaPlus,
    AcaRandom,
}

/// <summary>Where the peer cuts a cluster: at the median of its points, in the middle of its box, or by a blend of the two rules.</summary>
internal enum HmatClustering
{
    Median,
    Geometric,
    Hybrid,
}

/// <summary>What the peer lets its user choose.</summary>
/// <param name="Compression">The method for distant blocks.</param>
/// <param name="Clustering">The method for the tree of unknowns.</param>
/// <param name="LeafSize">The most unknowns in a cluster that is not cut.</param>
/// <param name="Eta">A block is distant if its smaller cluster's diameter is at most this many times the gap between the two.</param>
internal sealed record HmatSettings(HmatCompression Compression, HmatClustering Clustering, int LeafSize, double Eta)
{
    /// <summary>The relative error of a block, as it is sampled and as the LU truncates it.</summary>
    public double Accuracy { get; init; } = 1e-4;

    public bool IsSingle { get; init; } = true;

    /// <summary>Whether it merges neighbouring blocks after the assembly, where that saves memory.</summary>
    public bool Coarsens { get; init; }

    /// <summary>A distant block with both sides below this is filled whole and compressed by SVD, which is slower than sampling it.</summary>
    public int SmallestSampled { get; init; }
}

/// <summary>What one solve took.</summary>
/// <param name="Assembly">The seconds of the trees, the fill and the compression.</param>
/// <param name="Factor">The seconds of the LU.</param>
/// <param name="Solve">The seconds of one right-hand side.</param>
/// <param name="Bytes">The bytes of the stored entries, before or after the LU, whichever is more.</param>
internal sealed record HmatCost(double Assembly, double Factor, double Solve, double Bytes);

/// <summary>The peer for the compressed solver: the system's hmat-oss, on one thread. The layouts are those of hmat.h in 1.8.</summary>
internal static unsafe partial class Hmat
{
    private const string Library = "libhmat.so.3";
    private const int SingleComplex = 2, DoubleComplex = 3;

    /// <summary>Loads the peer, holds it to one thread, and describes it. Call it before anything else.</summary>
    /// <exception cref="DllNotFoundException">The peer is missing, or would not run on OpenBLAS.</exception>
    public static string Load()
    {
        // These favour the peer. Its SVD is then LAPACK's divide and conquer, which is faster at high ranks, and no call scans for NaN.
        _ = SetVariable("HMAT_GESDD", "1", overwrite: 0) + SetVariable("LAPACKE_NANCHECK", "0", overwrite: 0);

        // OpenBLAS must be loaded by its own binding, which first clears the variables that force an older kernel.
        string kernel;
        try
        {
            kernel = OpenBlas.Kernel;
        }
        catch (DllNotFoundException failure)
        {
            throw new DllNotFoundException("OpenBLAS is missing; install Debian's libopenblas0-pthread", failure);
        }

        if (!NativeLibrary.TryLoad(Library, out _))
        {
            throw new DllNotFoundException($"{Library} is missing; install version 1.8 of Debian's libhmat-oss-dev");
        }

        // The peer links these names, which Debian may point at the far slower reference code.
        foreach (string name in (string[])["libblas.so.3", "liblapack.so.3"])
        {
            if (!NativeLibrary.TryGetExport(NativeLibrary.Load(name), "openblas_get_corename", out _))
            {
                throw new DllNotFoundException($"{name} is not OpenBLAS, which would slow the peer; choose OpenBLAS with update-alternatives");
            }
        }

        OpenBlas.SetThreads(1);
        return $"hmat-oss {Marshal.PtrToStringUTF8(Version())} on OpenBLAS's {kernel} kernel";
    }

    /// <summary>Assembles and factors a matrix, and replaces a right-hand side by its solution.</summary>
    /// <exception cref="SolverException">The peer reports a failure.</exception>
    public static HmatCost Solve(IOperator matrix, Point3[] points, HmatSettings settings, Complex[] vector)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(points.Length, matrix.Size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, matrix.Size);
        Configure(settings);
        InitInterface(out Functions peer, settings.IsSingle ? SingleComplex : DoubleComplex);
        Require(peer.Init(), "start");

        long start = Stopwatch.GetTimestamp();
        nint tree = NewTree(points, settings.Clustering);
        nint admissibility = NewAdmissibility(settings.Eta);
        nint blocks = peer.CreateEmpty(tree, tree, 0, admissibility);
        try
        {
            peer.SetLowRankEpsilon(blocks, settings.Accuracy);
            Assemble(peer, blocks, matrix, settings);
            double assembly = Stopwatch.GetElapsedTime(start).TotalSeconds;
            double assembled = StoredEntries(peer, blocks);
            double factor = Seconds(() => Factor(peer, blocks));
            double solve = Seconds(() => Substitute(peer, blocks, vector, settings.IsSingle));
            return new(assembly, factor, solve, (settings.IsSingle ? 8 : 16) * Math.Max(assembled, StoredEntries(peer, blocks)));
        }
        finally
        {
            _ = peer.Destroy(blocks);
            DeleteAdmissibility(admissibility);
            DeleteTree(tree);
            _ = peer.Finish();
        }
    }

    private static void Configure(HmatSettings settings)
    {
        GetParameters(out Parameters parameters);
        parameters.CompressionMinLeafSize = settings.SmallestSampled;
        parameters.CoarseningEpsilon = settings.Accuracy;
        parameters.MaxLeafSize = settings.LeafSize;
        parameters.Coarsening = settings.Coarsens ? 1 : 0;
        Require(SetParameters(parameters), "take its settings");
    }

    private static nint NewTree(Point3[] points, HmatClustering clustering)
    {
        double[] coordinates = [.. points.SelectMany(point => (double[])[point.X, point.Y, point.Z])];
        nint method = NewClustering(clustering);
        nint tree = CreateTree(coordinates, 3, points.Length, method);
        DeleteClustering(method);
        return tree != 0 ? tree : throw new SolverException("hmat-oss failed to cluster the unknowns");
    }

    private static void Assemble(in Functions peer, nint blocks, IOperator matrix, HmatSettings settings)
    {
        using var sampler = new HmatSampler(matrix);
        using var handle = new GCHandle<HmatSampler>(sampler);
        InitAssembly(out AssemblyContext context);
        context.Prepare = &Prepare;
        context.Compute = &Compute;
        context.UserContext = GCHandle<HmatSampler>.ToIntPtr(handle);
        context.Compression = NewCompression(settings.Compression, settings.Accuracy);
        context.Progress = 0;
        int status = peer.Assemble(blocks, &context);
        DeleteCompression(context.Compression);
        Require(status, "assemble");
    }

    private static void Factor(in Functions peer, nint blocks)
    {
        // The default is the LU.
        InitFactorization(out FactorizationContext context);
        context.Progress = 0;
        Require(peer.Factorize(blocks, &context), "factor");
    }

    private static void Substitute(in Functions peer, nint blocks, Complex[] vector, bool isSingle)
    {
        Span<double> parts = MemoryMarshal.Cast<Complex, double>(vector.AsSpan());
        float[] narrow = new float[isSingle ? parts.Length : 0];
        TensorPrimitives.ConvertTruncating<double, float>(parts[..narrow.Length], narrow);
        fixed (void* singles = narrow, doubles = parts)
        {
            Require(peer.SolveSystems(blocks, isSingle ? singles : doubles, 1), "solve");
        }

        TensorPrimitives.ConvertTruncating<float, double>(narrow, parts);
    }

    private static double StoredEntries(in Functions peer, nint blocks)
    {
        Info info = default;
        Require(peer.GetInfo(blocks, &info), "count its entries");
        return info.CompressedSize;
    }

    private static void Require(int status, string task)
    {
        if (status != 0)
        {
            throw new SolverException($"hmat-oss failed to {task}");
        }
    }

    /// <summary>Notes a block's unknowns, since the requests for its entries count from its corner.</summary>
    [UnmanagedCallersOnly]
    private static void Prepare(
        int firstRow, int rowCount, int firstColumn, int columnCount, int* rows, int* rowPlaces, int* columns, int* columnPlaces, nint sampler,
        BlockInfo* info)
    {
        var block = (Block*)NativeMemory.Alloc((nuint)sizeof(Block));
        *block = new() { Sampler = sampler, Rows = rows + firstRow, Columns = columns + firstColumn };
        info->UserData = block;
        info->Release = &Release;
    }

    [UnmanagedCallersOnly]
    private static void Release(Block* block) => NativeMemory.Free(block);

    /// <summary>Writes a row, a column or the whole of a block. The peer takes them in double precision, whatever it stores.</summary>
    [UnmanagedCallersOnly]
    private static void Compute(Block* block, int firstRow, int rowCount, int firstColumn, int columnCount, Complex* entries) =>
        GCHandle<HmatSampler>.FromIntPtr(block->Sampler).Target
            .Fill(new(block->Rows + firstRow, rowCount), new(block->Columns + firstColumn, columnCount), entries);

    private static nint NewClustering(HmatClustering method) => method switch
    {
        HmatClustering.Median => NewMedian(),
        HmatClustering.Geometric => NewGeometric(),
        _ => NewHybrid(),
    };

    private static nint NewCompression(HmatCompression method, double accuracy) => method switch
    {
        HmatCompression.Svd => NewSvd(accuracy),
        HmatCompression.AcaFull => NewAcaFull(accuracy),
        HmatCompression.AcaPartial => NewAcaPartial(accuracy),
        HmatCompression.AcaPlus => NewAcaPlus(accuracy),
        _ => NewAcaRandom(accuracy),
    };

    /// <summary>.NET keeps its own copy of the environment, which native code does not see.</summary>
    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport(Library, EntryPoint = "hmat_get_version")]
    private static partial nint Version();

    [LibraryImport(Library, EntryPoint = "hmat_init_default_interface")]
    private static partial void InitInterface(out Functions functions, int valueType);

    [LibraryImport(Library, EntryPoint = "hmat_get_parameters")]
    private static partial void GetParameters(out Parameters parameters);

    [LibraryImport(Library, EntryPoint = "hmat_set_parameters")]
    private static partial int SetParameters(in Parameters parameters);

    [LibraryImport(Library, EntryPoint = "hmat_create_clustering_median")]
    private static partial nint NewMedian();

    [LibraryImport(Library, EntryPoint = "hmat_create_clustering_geometric")]
    private static partial nint NewGeometric();

    [LibraryImport(Library, EntryPoint = "hmat_create_clustering_hybrid")]
    private static partial nint NewHybrid();

    [LibraryImport(Library, EntryPoint = "hmat_delete_clustering")]
    private static partial void DeleteClustering(nint clustering);

    [LibraryImport(Library, EntryPoint = "hmat_create_cluster_tree")]
    private static partial nint CreateTree(ReadOnlySpan<double> coordinates, int dimension, int size, nint clustering);

    [LibraryImport(Library, EntryPoint = "hmat_delete_cluster_tree")]
    private static partial void DeleteTree(nint tree);

    [LibraryImport(Library, EntryPoint = "hmat_create_admissibility_standard")]
    private static partial nint NewAdmissibility(double eta);

    [LibraryImport(Library, EntryPoint = "hmat_delete_admissibility")]
    private static partial void DeleteAdmissibility(nint admissibility);

    [LibraryImport(Library, EntryPoint = "hmat_create_compression_svd")]
    private static partial nint NewSvd(double accuracy);

    [LibraryImport(Library, EntryPoint = "hmat_create_compression_aca_full")]
    private static partial nint NewAcaFull(double accuracy);

    [LibraryImport(Library, EntryPoint = "hmat_create_compression_aca_partial")]
    private static partial nint NewAcaPartial(double accuracy);

    [LibraryImport(Library, EntryPoint = "hmat_create_compression_aca_plus")]
    private static partial nint NewAcaPlus(double accuracy);

    [LibraryImport(Library, EntryPoint = "hmat_create_compression_aca_random")]
    private static partial nint NewAcaRandom(double accuracy);

    [LibraryImport(Library, EntryPoint = "hmat_delete_compression")]
    private static partial void DeleteCompression(nint compression);

    [LibraryImport(Library, EntryPoint = "hmat_assemble_context_init")]
    private static partial void InitAssembly(out AssemblyContext context);

    [LibraryImport(Library, EntryPoint = "hmat_factorization_context_init")]
    private static partial void InitFactorization(out FactorizationContext context);

    /// <summary>The members of hmat_interface_t that are used, among its 49 of 8 bytes each.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 49 * 8)]
    private struct Functions
    {
        [FieldOffset(0 * 8)] public delegate* unmanaged<nint, nint, int, nint, nint> CreateEmpty;
        [FieldOffset(2 * 8)] public delegate* unmanaged<nint, double, void> SetLowRankEpsilon;
        [FieldOffset(3 * 8)] public delegate* unmanaged<nint, AssemblyContext*, int> Assemble;
        [FieldOffset(9 * 8)] public delegate* unmanaged<nint, FactorizationContext*, int> Factorize;
        [FieldOffset(10 * 8)] public delegate* unmanaged<nint, int> Destroy;
        [FieldOffset(14 * 8)] public delegate* unmanaged<nint, void*, int, int> SolveSystems;
        [FieldOffset(29 * 8)] public delegate* unmanaged<int> Init;
        [FieldOffset(30 * 8)] public delegate* unmanaged<int> Finish;
        [FieldOffset(31 * 8)] public delegate* unmanaged<nint, Info*, int> GetInfo;
    }

    /// <summary>hmat_settings_t.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 56)]
    private struct Parameters
    {
        [FieldOffset(0)] public int CompressionMinLeafSize;
        [FieldOffset(8)] public double CoarseningEpsilon;
        [FieldOffset(16)] public int MaxLeafSize;
        [FieldOffset(20)] public int Coarsening;
    }

    /// <summary>hmat_assemble_context_t.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 72)]
    private struct AssemblyContext
    {
        [FieldOffset(16)] public delegate* unmanaged<Block*, int, int, int, int, Complex*, void> Compute;
        [FieldOffset(32)] public nint UserContext;
        [FieldOffset(40)] public delegate* unmanaged<int, int, int, int, int*, int*, int*, int*, nint, BlockInfo*, void> Prepare;
        [FieldOffset(48)] public nint Compression;
        [FieldOffset(64)] public nint Progress;
    }

    /// <summary>hmat_factorization_context_t.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 16)]
    private struct FactorizationContext
    {
        [FieldOffset(8)] public nint Progress;
    }

    /// <summary>hmat_info_t.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 80)]
    private struct Info
    {
        [FieldOffset(40)] public ulong CompressedSize;
    }

    /// <summary>The start of hmat_block_info_t, which the peer owns.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct BlockInfo
    {
        [FieldOffset(8)] public Block* UserData;
        [FieldOffset(16)] public delegate* unmanaged<Block*, void> Release;
    }

    private struct Block
    {
        public nint Sampler;
        public int* Rows;
        public int* Columns;
    }
}
