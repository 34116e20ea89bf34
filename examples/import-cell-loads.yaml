# Seven cells with a busy one in the middle, and what happens as all the loads grow.
name: measured cell loads
model:
  kind: cellular
  rings: 1
  channels: 20
  load: data/cell-loads.csv       # cell,load
sweep:
  model.scale: [1, 1.25, 1.5]
seed: 1
