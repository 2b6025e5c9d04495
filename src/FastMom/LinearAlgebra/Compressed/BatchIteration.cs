using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Runs GMRES for several right-hand sides in step, so that they fill the lanes of each product.</summary>
internal sealed class BatchIteration(CompressedMatrix matrix, IHierarchicalLu factors, double tolerance)
{
    /// <summary>Factors that need more than two such cycles are not worth keeping.</summary>
    public const int CycleLength = 24;

    /// <summary>Over all right-hand sides.</summary>
    public int Iterations { get; private set; }

    /// <summary>Writes the solution of each row of b into x. Returns false where one did not converge.</summary>
    public bool TrySolve(Worker worker, MatrixBlock<double> b, MatrixBlock<double> x)
    {
        (int count, int size) = (b.Rows, b.Columns);
        Execution alone = new(worker.Crew.Execution.Lanes, 1) { Progress = count == 1 ? worker.Crew.Execution.Progress : null };
        var solvers = new Gmres[count];
        double[][] solutions = new double[count][];
        var waiting = new List<IEnumerator<Product>>();
        for (int row = 0; row < count; row++)
        {
            double[] side = new double[2 * size];
            Read(b, row, side);
            solvers[row] = new(size, CycleLength, matrix.TermsOf, alone) { Tolerance = tolerance, MostCycles = 3 };
            waiting.Add(solvers[row].Solve(side, solutions[row] = new double[2 * size]).GetEnumerator());
        }

        for (int turn = 0; (waiting = Advance(worker, waiting, size)).Count > 0; turn++)
        {
            using Scratch.Frame frame = worker.Scratch.Open();
            MatrixBlock<double> rows = worker.Zeros<double>(waiting.Count, size);
            for (int row = 0; row < waiting.Count; row++)
            {
                Write(waiting[row].Current.Vector, rows, row);
            }

            if (turn % 2 == 0)
            {
                factors.Solve(worker, rows);
            }
            else
            {
                rows = matrix.Times(worker, rows);
            }

            for (int row = 0; row < waiting.Count; row++)
            {
                Read(rows, row, waiting[row].Current.Result);
            }
        }

        for (int row = 0; row < count; row++)
        {
            Write(solutions[row], x, row);
        }

        Iterations = solvers.Sum(solver => solver.Iterations);
        return Array.TrueForAll(solvers, solver => solver.StalledAt is null);
    }

    /// <summary>Takes each solve to its next product, and returns those that have one.</summary>
    private static List<IEnumerator<Product>> Advance(Worker worker, List<IEnumerator<Product>> solves, int size)
    {
        bool[] goesOn = new bool[solves.Count];
        worker.For(solves.Count, 50.0 * size * solves.Count, (_, at) => goesOn[at] = solves[at].MoveNext());
        return [.. solves.Where((_, at) => goesOn[at])];
    }

    private static void Read(MatrixBlock<double> rows, int row, double[] vector)
    {
        for (int i = 0; i < rows.Columns; i++)
        {
            (vector[i], vector[rows.Columns + i]) = (rows.Real(i)[row], rows.Imaginary(i)[row]);
        }
    }

    private static void Write(double[] vector, MatrixBlock<double> rows, int row)
    {
        for (int i = 0; i < rows.Columns; i++)
        {
            rows[row, i] = new(vector[i], vector[rows.Columns + i]);
        }
    }
}
