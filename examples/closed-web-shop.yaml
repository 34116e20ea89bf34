# A small web shop, which auto solves exactly. How do response times and the CPU's queue grow with the number of shoppers?
name: web shop
model:
  kind: closed
  stations:
    - {name: users, discipline: delay, serviceTime: 5}
    - {name: cpu, discipline: ps, buffer: 10}                    # overflow is P(more than 10 present)
    - {name: pool, serviceTime: 0.2, servers: 4}
    - {name: disk, serviceTime: 0.03, speeds: [1, 1.4, 1.6]}     # faster with a queue to reorder
  classes:
    - name: shoppers
      population: 40
      routing: {users: {cpu: 1}, cpu: {users: 0.5, pool: 0.5}, pool: {disk: 1}, disk: {cpu: 1}}
      serviceTimes: {cpu: 0.02}
    - {name: reports, population: 3, demands: {cpu: 0.4, disk: 0.9}}
    - {name: crawler, arrivalRate: 2, demands: {cpu: 0.05}}      # an open class
sweep:
  model.classes.shoppers.population: [20, 40, 80, 160]
