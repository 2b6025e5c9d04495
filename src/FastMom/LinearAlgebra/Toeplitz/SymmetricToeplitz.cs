using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// A complex symmetric Toeplitz matrix, as the corner of a circulant that the FFT diagonalises. The same corner of that circulant's
/// inverse is the preconditioner. Unlike T. Chan's circulant, it follows a symbol through its zeros, which Pocklington's has.
/// One instance serves one thread.
/// </summary>
internal sealed class SymmetricToeplitz
{
    private const int TaskLength = 1 << 14;

    private readonly Fft fft;
    private readonly double[] eigenvalues;
    private readonly double[] reciprocals;
    private readonly double[] scratch;

    public SymmetricToeplitz(ReadOnlySpan<Complex> firstColumn, Execution execution)
    {
        Size = firstColumn.Length;
        fft = new((2 * Size) - 1);
        int length = fft.Length;
        (eigenvalues, reciprocals, scratch) = (new double[2 * length], new double[2 * length], new double[2 * length]);
        for (int i = 0; i < Size; i++)
        {
            int mirror = (length - i) % length;
            eigenvalues[i] = eigenvalues[mirror] = firstColumn[i].Real / length;
            eigenvalues[length + i] = eigenvalues[length + mirror] = firstColumn[i].Imaginary / length;
        }

        fft.Forward(eigenvalues, execution);
        (double least, double most) = (double.PositiveInfinity, 0);
        for (int i = 0; i < length; i++)
        {
            double norm = (eigenvalues[i] * eigenvalues[i]) + (eigenvalues[length + i] * eigenvalues[length + i]);
            (least, most) = (Math.Min(least, norm), Math.Max(most, norm));
            double scale = norm == 0 ? 0 : 1 / (norm * length * length);
            (reciprocals[i], reciprocals[length + i]) = (eigenvalues[i] * scale, -eigenvalues[length + i] * scale);
        }

        (Norm, Condition) = (Math.Sqrt(most) * length, Math.Sqrt(most / least));
    }

    public int Size { get; }

    /// <summary>An upper bound of the 2-norm.</summary>
    public double Norm { get; }

    /// <summary>The condition number of the circulant, which stands in for that of the matrix.</summary>
    public double Condition { get; }

    /// <summary>How many products with the matrix or the preconditioner have been formed.</summary>
    public int Products { get; private set; }

    /// <summary>The memory of an instance: three spectra and the transform's roots of unity.</summary>
    public static long Bytes(int size) => 4L * 16 * BitOperations.RoundUpToPowerOf2((uint)(2 * size));

    /// <summary>The product with the matrix, or with its approximate inverse.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> result, Execution execution, bool inverse = false) =>
        Convolve(inverse ? reciprocals : eigenvalues, vector, result, execution);

    /// <summary>The operations of the first transform and of all products so far. Every product does the same, so one is run.</summary>
    public OperationCounts Count(Execution execution)
    {
        Execution counting = execution with { Lanes = LaneKind.Counting };
        Array.Clear(scratch);
        OperationCounts forward = CountingLane.Measure(() => fft.Forward(scratch, counting));
        return forward + ((forward + CountingLane.Measure(() => ScaleAndInvert(eigenvalues, counting))) * Products);
    }

    private void Convolve(double[] spectrum, ReadOnlySpan<double> vector, Span<double> result, Execution execution)
    {
        Products++;
        for (int part = 0; part < 2; part++)
        {
            vector.Slice(part * Size, Size).CopyTo(scratch.AsSpan(part * fft.Length));
            scratch.AsSpan((part * fft.Length) + Size, fft.Length - Size).Clear();
        }

        fft.Forward(scratch, execution);
        ScaleAndInvert(spectrum, execution);
        scratch.AsSpan(0, Size).CopyTo(result);
        scratch.AsSpan(fft.Length, Size).CopyTo(result[Size..]);
    }

    private void ScaleAndInvert(double[] spectrum, Execution execution)
    {
        int count = Math.Min(TaskLength, fft.Length);
        execution.For(fft.Length / count, task => execution.Lanes.Run(new ScaleWork(spectrum, scratch, task * count, count)));
        fft.Inverse(scratch, execution);
    }

    private readonly struct ScaleWork(double[] factors, double[] data, int first, int count) : ILaneWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            int imaginary = data.Length / 2;
            for (int i = first; i < first + count; i += T.Count)
            {
                ComplexLane<T> product = new ComplexLane<T>(Lanes.Load<T>(data, i), Lanes.Load<T>(data, imaginary + i))
                    * new ComplexLane<T>(Lanes.Load<T>(factors, i), Lanes.Load<T>(factors, imaginary + i));
                Lanes.Store(product.Re, data, i);
                Lanes.Store(product.Im, data, imaginary + i);
            }
        }
    }
}
