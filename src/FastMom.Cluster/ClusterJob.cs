using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Cluster;

/// <summary>
/// This process as one rank of an MPI job. Every rank runs the same solver code on the same model; they part ways only in
/// which tiles of a matrix, or which frequencies of a sweep, each takes.
/// </summary>
internal sealed class ClusterJob : ITeam
{
    private readonly Mpi mpi = new();
    private ScaLapack? scaLapack;
    private long memoryPerRank;

    public int Rank => mpi.Rank;

    public int Size => mpi.Size;

    /// <summary>The processors that this rank was given, shared out where other ranks were given the same ones.</summary>
    public int Threads { get; private set; }

    /// <summary>Whether any work was shared.</summary>
    public bool WasUsed { get; private set; }

    /// <summary>The steps of joining that may fail once MPI runs, and so can end the whole job with one message.</summary>
    public void Organise()
    {
        scaLapack = new(ProcessGrid.Of(Size, Rank));
        Threads = Math.Max(1, Environment.ProcessorCount / mpi.CountNeighbours(AffinityColour()));
        memoryPerRank = (long)mpi.Min((double)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / mpi.CountNeighbours(0));
    }

    public SolverOptions Configure(SolverOptions options) => options with
    {
        SharedSolver = new ClusterSolver(Size, this),
        Team = this,
        Threads = options.Threads ?? Threads,
        MemoryLimit = options.MemoryLimit ?? memoryPerRank,
    };

    public IFactorization Factor(IOperator fill, Execution execution)
    {
        WasUsed = true;
        return new DistributedFactorization(fill, mpi, scaLapack!, execution);
    }

    public byte[] Broadcast(byte[]? message) => mpi.Broadcast(message);

    public void SendToLeader(byte[] message)
    {
        lock (mpi)
        {
            mpi.Send(0, message);
        }
    }

    public byte[]? Receive()
    {
        WasUsed = true;
        return mpi.Receive();
    }

    public void Finish() => mpi.Finish();

    public void Abort(int status)
    {
        lock (mpi)
        {
            mpi.Abort(status);
        }
    }

    /// <summary>A number that is equal on ranks that may run on the same processors.</summary>
    private static int AffinityColour()
    {
        const string Status = "/proc/self/status";
        string? mask = File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal))
            : null;
        return (int)((mask ?? "").Aggregate(0u, (hash, letter) => BitOperations.Crc32C(hash, letter)) >> 1);
    }
}
