# How does blocking grow with traffic, and what do more channels buy? The report draws a curve for each number of channels.
#   losscluster run examples/load-sweep.yaml --report load-sweep.html
name: Load and channels in 37 cells
model: {kind: cellular, rings: 3, channels: 64, load: 12}
sweep:
  model.channels: [56, 64, 72]
  model.load: {from: 12, to: 18, step: 1.5}     # Erlangs in each cell
stop: {precision: 0.05}
seed: 1
