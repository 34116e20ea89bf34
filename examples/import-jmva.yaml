# A JMVA model runs as it is, what-if analysis included: losscluster run data/shop.jmva
# Inside a study, its stations and classes can be swept by name.
name: shop from JMVA
model: {kind: closed, file: data/shop.jmva}
sweep:
  model.stations.cpu.servers: [1, 2]
  model.classes.browse.population: [20, 80]
