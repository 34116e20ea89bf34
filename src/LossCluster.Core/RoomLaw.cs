namespace LossCluster.Core;

/// <summary>
/// How often a route had room for each number of calls in a filtered Gibbs run, and what each adds to its blocking.
/// The estimate can be trusted once the partial expectations peak among the rooms that were really seen. Immutable.
/// </summary>
/// <param name="Route">The route, or the one that stands for a pool of similar routes.</param>
/// <param name="Terms">One term per room, from the least.</param>
public sealed record RoomLaw(string Route, IReadOnlyList<RoomTerm> Terms);

/// <summary>One room's term in a <see cref="RoomLaw"/>.</summary>
/// <param name="Room">The calls that the route could hold, given all other routes.</param>
/// <param name="Probability">The chance of that room.</param>
/// <param name="PartialExpectation">That chance times the blocking at that room.</param>
/// <param name="Extrapolated">Whether the chance comes from the fitted tail, not from counts.</param>
public sealed record RoomTerm(int Room, double Probability, double PartialExpectation, bool Extrapolated);
