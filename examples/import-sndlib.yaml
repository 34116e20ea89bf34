# An SNDlib network brings its own capacities and demands.
name: metro from SNDlib
model:
  kind: topology
  file: data/metro.txt
  totalLoad: 30                   # the demands are not in Erlangs, so only their proportions are kept
seed: 1
