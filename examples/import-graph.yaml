# A graph in GML, and a traffic matrix as a European spreadsheet saves it.
# `losscluster check` says how both files were understood.
name: backbone from GML
model:
  kind: topology
  file: data/backbone.gml
  demands: data/backbone-demands.csv
  routing: length                 # great-circle distances between the nodes' coordinates
  capacity: 32
  services:                       # each demand is split between these
    - {name: narrow, share: 0.9}
    - {name: wide, share: 0.1, bandwidth: 4}
stop: {precision: 0.02}
seed: 1
