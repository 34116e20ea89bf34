# Narrow and wide calls share four links: the star network of Ross under moderate traffic.
# The routes are classes 1 to 12 in Table 1 of Lassila and Virtamo, "Using Gibbs sampler in simulating multiservice loss
# systems". That table gives blocking in percent: about 0.35 for the first class, and 2.3 for the seventh.
name: Multirate star
model:
  kind: loss
  links:
    - {name: a, capacity: 90}
    - {name: b, capacity: 100}
    - {name: c, capacity: 110}
    - {name: d, capacity: 120}
  routes:
    - {name: voice a-b, load: 10, links: [a, b]}
    - {name: voice a-c, load: 10, links: [a, c]}
    - {name: voice a-d, load: 10, links: [a, d]}
    - {name: voice b-c, load: 10, links: [b, c]}
    - {name: voice b-d, load: 10, links: [b, d]}
    - {name: voice c-d, load: 10, links: [c, d]}
    - {name: video a-b, load: 2, links: [a, b], bandwidth: 5}
    - {name: video a-c, load: 2, links: [a, c], bandwidth: 5}
    - {name: video a-d, load: 2, links: [a, d], bandwidth: 5}
    - {name: video b-c, load: 2, links: [b, c], bandwidth: 5}
    - {name: video b-d, load: 2, links: [b, d], bandwidth: 5}
    - {name: video c-d, load: 2, links: [c, d], bandwidth: 5}
method: filtered-gibbs             # the paper's sampler
stop: {precision: 0.05, of: each}  # until every route is known to 5%
seed: 1
