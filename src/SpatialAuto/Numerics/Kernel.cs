using System.Runtime.CompilerServices;

namespace SpatialAuto.Numerics;

internal static class Kernel
{
    /// <summary>
    /// For a hot loop: fully optimized for this processor at its first call, since a run may end before tiered compilation
    /// gets to it, and kept out of its callers, where it would compete for registers.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
