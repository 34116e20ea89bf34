# Customers who circulate among queues. Run it with: losscluster run FILE
name: web and batch
model:
  kind: closed
  stations:
    - {name: users, discipline: delay, serviceTime: 4}
    - {name: cpu, discipline: ps, buffer: 5}      # overflow is the chance of more than 5 present
    - {name: pool, serviceTime: 0.9, servers: 3}  # first come, first served, by default
    - {name: disk, serviceTime: 0.3}
  classes:
    - {name: web, population: 7, visits: {users: 1, cpu: 2, pool: 1}, serviceTimes: {cpu: 0.2}}
    - {name: batch, population: 4, demands: {cpu: 0.5, disk: 0.9}}
method: auto          # exact where that is cheap, else the best sampler in a pilot
stop:
  precision: 0.01     # half the interval, over the estimate
  time: 10m           # a limit for each point
seed: 1               # leave it out, and one is drawn and reported
# sweep:
#   model.classes.web.population: {from: 1, to: 30}
