using System.Globalization;
using Orleans.Runtime.MembershipService.SiloMetadata;

namespace LossCluster.Silo.Workers;

/// <summary>The worker slots that the cluster's active silos advertise.</summary>
internal sealed class Slots(
    EngineOptions options, ILocalSiloDetails local, IClusterMembershipService membership, ISiloMetadataCache? metadata = null)
{
    public const string MetadataKey = "workers";

    public int Total => BySilo().Values.Sum();

    /// <summary>The silos that have workers. One that has just joined appears once its metadata has arrived.</summary>
    public Dictionary<SiloAddress, int> BySilo() => membership.CurrentSnapshot.Members.Values
        .Where(member => member.Status == SiloStatus.Active)
        .Select(member => (member.SiloAddress, Workers: WorkersOf(member.SiloAddress)))
        .Where(silo => silo.Workers > 0)
        .ToDictionary();

    private int WorkersOf(SiloAddress silo)
    {
        if (silo.Equals(local.SiloAddress))
        {
            return options.Workers;
        }

        string? advertised = metadata?.GetSiloMetadata(silo).Metadata.GetValueOrDefault(MetadataKey);
        return int.TryParse(advertised, CultureInfo.InvariantCulture, out int workers) ? workers : 0;
    }
}
