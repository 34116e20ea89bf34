using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace LossCluster.Silo.Workers;

/// <summary>Places a grain on the silo whose address is its key. The <see cref="Dispatcher"/> picks that silo by its free slots.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnNamedSiloAttribute() : PlacementAttribute(new NamedSiloPlacement());

[GenerateSerializer, Immutable, Alias("named-silo")]
internal sealed class NamedSiloPlacement : PlacementStrategy
{
    // The key says where the grain is, so it needs no entry in a directory that a dead silo may have held.
    public override bool IsUsingGrainDirectory => false;
}

internal sealed class NamedSiloDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silo = SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString());
        return context.GetCompatibleSilos(target).Contains(silo)
            ? Task.FromResult(silo)
            : throw new SiloUnavailableException($"The silo {silo} has left.");
    }
}
