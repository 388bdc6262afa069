# graphdist run --config graphdist.yaml
#
# The keys are the flags. Those at the top apply to every job that takes them.
# ${SHOP_URL} is read from the environment, such as postgres://graphdist_job@db/shop;
# the password comes from ~/.pgpass.
from: ${SHOP_URL}
edges: follows
source: follower
target: followed
timeout: 2h
max-memory: 4GB

jobs:
  # These two read the same graph, so it is read once.
  - name: hops
    job: apsp
    additive: 2

  - name: referrals
    job: pairs
    pairs: SELECT referrer AS source, customer AS target FROM referrals
    paths: true

  - name: rings
    job: cycles
    edges: payments
    source: payer
    target: payee
    directed: true
    max-distance: 6
    paths: true
