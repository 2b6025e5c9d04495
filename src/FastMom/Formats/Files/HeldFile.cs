namespace FastMom.Formats.Files;

/// <summary>
/// Windows lets nothing be renamed over a file that another program has open. A virus scanner soon lets go; a viewer does not, but
/// usually lets others write.
/// </summary>
internal static class HeldFile
{
    private const int PauseMilliseconds = 20;
    private const int TriesToRename = 5;
    private const int Tries = 100;

    /// <summary>Gives a file the content of a finished one, which goes.</summary>
    /// <exception cref="IOException">The other program lets nobody write for two seconds.</exception>
    public static void Replace(string target, string finished)
    {
        for (int tries = 1; ; tries++)
        {
            if (Succeeds(() => File.Move(finished, target, overwrite: true)) || (tries >= TriesToRename && TryOverwrite(target, finished)))
            {
                return;
            }

            if (tries == Tries)
            {
                throw new IOException($"cannot replace '{target}', which is read-only or open in another program; close that, or give another path");
            }

            Thread.Sleep(PauseMilliseconds);
        }
    }

    private static bool TryOverwrite(string target, string finished)
    {
        FileStream? opened = null;
        if (!Succeeds(() => opened = new(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)))
        {
            return false;
        }

        using FileStream held = opened!, content = new(finished, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

        // A full disk shows before the old content goes. That goes at once, so that no end of it follows a new beginning.
        held.SetLength(Math.Max(held.Length, content.Length));
        held.SetLength(0);
        content.CopyTo(held);
        File.Delete(finished);
        return true;
    }

    private static bool Succeeds(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
