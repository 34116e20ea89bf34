# How many channels keep blocking at or below 3e-10 in seven cells of 4 Erlangs each? The answer is 40.
#   losscluster run examples/dimensioning.yaml --report dimensioning.html
name: Channels for seven cells
model: {kind: cellular, rings: 1, channels: 32, load: 4}
search:
  vary: model.channels      # or model.load, for the most traffic that the channels can take
  from: 1
  to: 100
  blockingAtMost: 3e-10
  of: network               # or each, to hold the worst cell to the target
seed: 1
