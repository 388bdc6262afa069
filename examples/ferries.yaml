# graphdist run --config examples/ferries.yaml
from: examples/ferries.csv
weight: minutes

jobs:
  - {name: minutes, job: apsp}
  - {name: trips, job: pairs, pairs: examples/trips.csv, paths: true}
