# Connections under window flow control, each with a fixed number of packets in flight. Run it with: losscluster run FILE
name: windows on a line
model:
  kind: window
  edges: [[a, b], [b, c], [c, d]]   # or torus, ring or file, as for kind: topology
  connections: [[a, c], [b, d]]     # leave it out for every pair of nodes
  rate: 4             # packets per unit of time on each direction of a link
  delay: 1            # each link's propagation delay
  windowPerHop: 4     # or window: the same for every connection
method: auto          # exact where that is cheap, else the best sampler in a pilot
stop:
  precision: 0.01     # half the interval, over the estimate
  time: 10m           # a limit for each point
seed: 1               # leave it out, and one is drawn and reported
# sweep:
#   model.rate: {from: 1, to: 100, count: 9, scale: log}
