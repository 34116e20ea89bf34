# Window flow control on the ARPA network, with a connection between each of its 210 pairs of nodes. Time is measured in link
# delays, so the sweep shows how idle the links are as transmission gets fast beside propagation: see the measure `idle`.
# It follows Figure 2 of "The setwise and filtered Gibbs samplers for BCMP networks" (Les Cahiers du GERAD G-2003-53).
name: ARPA window flow control
model:
  kind: window
  # 21 nodes and 26 links, after Figure 6 of Liu et al., Physica A 452 (2016).
  edges: [[1, 2], [1, 15], [2, 3], [2, 15], [2, 16], [3, 4], [3, 17], [3, 18], [4, 5], [5, 6], [6, 7], [6, 21], [7, 8],
          [8, 9], [9, 10], [10, 11], [11, 12], [12, 13], [12, 19], [13, 14], [14, 15], [14, 16], [14, 17], [18, 19],
          [19, 20], [20, 21]]
  delay: 1
  windowPerHop: 4
method: integration
seed: 1
sweep:
  model.rate: [1, 10, 30, 100, 300, 1000]
