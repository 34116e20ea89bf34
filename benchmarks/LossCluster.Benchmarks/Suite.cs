namespace LossCluster.Benchmarks;

/// <summary>A group of measurements that runs by name, and prints Markdown tables. Every subclass is found by reflection.</summary>
internal abstract class Suite
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract void Run();
}
