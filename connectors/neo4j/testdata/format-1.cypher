// A database as format 1 left it. Never change this file: a new format gets a new one.
CREATE (:GraphdistFormat {version: 1})
CREATE (a:Stop {code: 1, ring: 2, ring_lower_bound: 2, ring_cycle: [1, 2],
  hops: [0, 1, 200], hops_index: 0, hops_component: 0,
  hubs: [0.0, 1.5], hubs_hubs: [0, 1], hubs_in: [0.0, 1.5], hubs_in_hubs: [0, 1]})
CREATE (b:Stop {code: 2, ring: 2, ring_lower_bound: 2, ring_cycle: [2, 1],
  hops: [1, 0, 199], hops_index: 1, hops_component: 0,
  hubs: [0.0], hubs_hubs: [1], hubs_in: [0.0], hubs_in_hubs: [1]})
CREATE (c:Stop {code: 3,
  hops: [-1, -1, 0], hops_index: 2, hops_component: 0,
  hubs: [0.0], hubs_hubs: [2], hubs_in: [4.0, 0.0], hubs_in_hubs: [1, 2]})
CREATE (a)-[:trips {distance: 200, lower_bound: 198, graphdist: true}]->(c)
CREATE (:GraphdistUnanswered {result: 'trips', digest: 1, status: 'unreachable', sources: [3], targets: [1]})
CREATE (a)-[:loads {capacity: 5.0, distance: 1, graphdist: true}]->(b)
CREATE (:GraphdistRun {id: '7b0c5f0e-5d0b-4c5e-8a55-0d6f1f1c2a01', name: 'ring', job: 'cycles', status: 'ok',
  started: datetime('2026-12-01T03:00:00Z'), finished: datetime('2026-12-01T03:00:02Z'),
  fingerprint: 'three stops', summary: '{"rows": 3}'})
WITH {label: 'Stop', key: 'code', whole: true, keys: 3, run: '7b0c5f0e-5d0b-4c5e-8a55-0d6f1f1c2a01'} AS shared
UNWIND [
  {name: 'ring', job: 'cycles', layout: 'rows', form: 'properties', items: 2,
    columns: ['node', 'length', 'lower_bound', 'cycle'], real_columns: [],
    properties: ['ring', 'ring_lower_bound', 'ring_cycle']},
  {name: 'hops', job: 'apsp', layout: 'packed', form: 'properties', items: 3,
    columns: ['source', 'target', 'distance'], real_columns: [],
    properties: ['hops_index', 'hops_component', 'hops']},
  {name: 'hubs', job: 'apsp', layout: 'labels', form: 'properties', items: 3, cutoff: 5.0,
    columns: ['source', 'target', 'distance'], real_columns: ['distance'],
    properties: ['hubs', 'hubs_hubs', 'hubs_in', 'hubs_in_hubs']},
  {name: 'trips', job: 'pairs', layout: 'rows', form: 'relationships', items: 1,
    columns: ['source', 'target', 'distance', 'lower_bound', 'status'], real_columns: [],
    properties: ['distance', 'lower_bound']},
  {name: 'loads', job: 'capacity', layout: 'rows', form: 'relationships', items: 1,
    columns: ['source', 'target', 'capacity', 'distance'], real_columns: ['capacity'],
    properties: ['capacity', 'distance']},
  {name: 'girth', job: 'girth', layout: 'rows', form: 'record', items: 0,
    columns: ['length', 'lower_bound', 'cycle'], real_columns: [],
    properties: ['length', 'lower_bound', 'cycle'], length: 2, lower_bound: 2, cycle: [1, 2]}
] AS result
CREATE (r:GraphdistResult) SET r += shared, r += result
