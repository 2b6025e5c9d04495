namespace FastMom;

/// <summary>Processes that all run the same sweep and share its frequencies. The first leads: it alone gets the results.</summary>
/// <remarks>Their options must hold the same memory limit, since it decides how they share.</remarks>
internal interface ITeam
{
    int Rank { get; }

    int Size { get; }

    /// <summary>Gives every member the leader's bytes.</summary>
    byte[] Broadcast(byte[]? message);

    /// <summary>Any thread may call it.</summary>
    void SendToLeader(byte[] message);

    /// <summary>The next message for the leader, or null where none comes within a moment.</summary>
    byte[]? Receive();
}
