namespace FastMom.LinearAlgebra;

/// <summary>A permutation of the unknowns with signs, such as a reflection or rotation of a structure onto itself gives.</summary>
/// <param name="Order">How many times it is repeated to give the identity.</param>
/// <param name="Target">The unknown that each lands on.</param>
/// <param name="Sign">+1 where it lands in that one's direction, and −1 where against it.</param>
internal sealed record Motion(int Order, int[] Target, int[] Sign);
