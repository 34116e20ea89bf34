# What are wavelength converters worth on an optical ring? Without them a lightpath needs one wavelength on all its links.
#   losscluster run examples/optical-first-fit.yaml --report optical.html
name: Wavelength assignment on a ring
model:
  kind: topology
  ring: 7
  capacity: 16      # wavelengths on each link
  load: 1           # Erlangs between each pair of nodes
sweep:
  model.assignment: [packing, first-fit, random]    # packing is full conversion at every node
  model.load: [1.25, 1.5, 2]
stop: {precision: 0.05}
seed: 1
