# Which station is worth making faster? throughputSensitivity is the derivative of each class's throughput by each
# station's service rate. With 12,000 customers an exact answer is out of reach, so it comes from integration.
name: what to upgrade
model:
  kind: closed
  stations:
    - {name: users, discipline: delay, serviceTime: 10}
    - {name: front, serviceTime: 0.0008}
    - {name: search, serviceTime: 0.002}
    - {name: database, serviceTime: 0.0005}
  classes:
    - {name: browse, population: 7000, visits: {users: 1, front: 1, search: 0.3, database: 1}}
    - {name: find, population: 3000, visits: {users: 1, front: 1, search: 1, database: 0.5}}
    - {name: buy, population: 2000, visits: {users: 1, front: 1, database: 6}}
method: integration
measures: [throughputSensitivity, logNormalizingConstant]
stop: {precision: 0.0001}
seed: 1
