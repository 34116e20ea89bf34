# Which cells of a city refuse most calls? A channel cannot be used by two cells that touch.
#   losscluster run examples/cellular.yaml --report cellular.html
name: 37 cells with a busy centre
model:
  kind: cellular
  rings: 3
  channels: 64
  load: [             # Erlangs in each cell, row by row
         9, 10, 10,  9,
      10, 12, 13, 12, 10,
     9, 13, 16, 17, 13, 10,
   8, 12, 16, 19, 16, 12,  9,
     9, 12, 15, 15, 12,  9,
       8, 11, 12, 11,  8,
         7,  8,  8,  7]
stop: {precision: 0.01}
seed: 1
