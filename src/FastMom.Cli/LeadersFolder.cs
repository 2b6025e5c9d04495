using FastMom.Cluster;
using FastMom.Formats.Stored;

namespace FastMom.Cli;

/// <summary>A deck's folder in an MPI job. Only the first rank touches it, and the others get what that one reads.</summary>
internal sealed class LeadersFolder(IStructureFolder folder, ClusterJob job) : IStructureFolder
{
    /// <summary>Where the leader has no file to give, its refusal ends the job.</summary>
    public byte[]? Read(string name) => job.Rank > 0 ? job.Broadcast(null) : folder.Read(name) is { } content ? job.Broadcast(content) : null;

    public void Write(string name, byte[] content)
    {
        if (job.Rank == 0)
        {
            folder.Write(name, content);
        }
    }
}
