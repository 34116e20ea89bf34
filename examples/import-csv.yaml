# Links and routes from a spreadsheet. Paths are relative to this file.
name: trunks from CSV
model:
  kind: loss
  links: data/trunks.csv          # name,capacity
  routes: data/trunk-routes.csv   # name,load,links,bandwidth
seed: 1
