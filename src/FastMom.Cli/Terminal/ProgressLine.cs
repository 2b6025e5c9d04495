using System.Diagnostics;
using System.Text;

namespace FastMom.Cli.Terminal;

/// <summary>A progress bar on one line of a terminal. It appears only once work has gone on long enough to wonder about.</summary>
internal sealed class ProgressLine(Stream terminal) : IProgress<SolverProgress>
{
    private const int Width = 30;

    /// <summary>Blanks erase the line, since a Windows console knows no escape sequences unless it is told to.</summary>
    private const int LineWidth = 70;

    private readonly Lock gate = new();
    private long due = Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 2);
    private bool visible;

    public void Report(SolverProgress value)
    {
        if (Stopwatch.GetTimestamp() < Volatile.Read(ref due))
        {
            return;
        }

        lock (gate)
        {
            due = Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 10);
            double fraction = Math.Clamp(value.Fraction, 0, 1);
            string bar = new string('#', (int)(fraction * Width)).PadRight(Width, '.');
            Show(FormattableString.Invariant($"[{bar}] {100 * fraction,3:0} % {value.Stage}"));
            visible = true;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            if (visible)
            {
                Show("");
                visible = false;
            }
        }
    }

    private void Show(string line) => terminal.Write(Encoding.UTF8.GetBytes($"\r{line.PadRight(LineWidth)[..LineWidth]}\r"));
}
