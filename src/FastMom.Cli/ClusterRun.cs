using FastMom.Cluster;

namespace FastMom.Cli;

/// <summary>Runs a command as one rank of an MPI job, so that the job speaks with one voice and ends as one.</summary>
internal static class ClusterRun
{
    /// <summary>The launcher (loader/start.c) knows it too.</summary>
    public const string Flag = "--cluster";

    public static int Run(Session session, Func<Session, int> command)
    {
        ClusterJob job;
        try
        {
            job = new();
        }
        catch (InputException missing)
        {
            // Without MPI only the launcher's variables tell a rank that it is not the first.
            string? rank = Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_RANK") ?? Environment.GetEnvironmentVariable("SLURM_PROCID");
            GiveWayToLeader(rank is null or "0" ? 0 : 1);
            return session.Fail(App.Refused, missing.Message);
        }

        Session own = session.ForRank(job);
        return App.Guard(
            () =>
            {
                job.Organise();
                int result = command(own);
                if (!job.WasUsed && job.Size > 1)
                {
                    own.Warn([new("cluster-unused", "--cluster had no effect, since no dense matrix was solved")]);
                }

                own.Flush();
                job.Finish();
                return job.Rank == 0 ? result : App.Solved;
            },
            (failure, message, line) =>
            {
                GiveWayToLeader(job.Rank);
                session.DeckName = own.DeckName;
                session.Fail(failure, message, line);
                job.Abort(failure);
                return failure;
            });
    }

    /// <summary>Most failures strike every rank alike, and the first to speak ends the rest. So a rank waits for those before it.</summary>
    private static void GiveWayToLeader(int rank) => Thread.Sleep(rank == 0 ? 0 : 2000 + (int)(1500 * Math.Log2(rank)));
}
