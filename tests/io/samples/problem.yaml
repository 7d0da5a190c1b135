# Uses every key of the paper's model.
$schema: ../../../schema/problem.schema.json
tercet: 1
name: doorbell
devices:
  - id: cam
    capabilities: [camera]
    memory: 1 GiB
    storage: 2 GB
    energy: 1 Wh
    cores: [{failure_rate: 6e-4}, {}]
    failure_rate: 7e-4
  - {id: hub, tier: hub, cores: 4, speed: 15}
  - {id: café, tier: cloud}
links:
  - {between: [cam, hub], bandwidth: 10 Mbit/s, send_energy: 1 µJ/bit, receive_energy: 0.7 uJ/bit}
  - {from: hub, to: café, bandwidth: 2 MB/s}
tasks:
  - &small {id: capture, needs: camera, time: 120 ms, power: 0.5 W, output: 3 MiB}
  - {<<: *small, id: "no", min_reliability: 99.99%}
  - id: detect
    after: [capture, {task: "no", data: 1 MiB}]
    memory: 300 MiB
    storage: 40 MiB
    time: {cam: 4 s, cam.2: 2.5 s, hub: 260 ms}
    power: {cam: 1 W, hub: 14 W}
deadline: {critical_path_factor: 1.5}
max_energy: 0.1 kJ
min_reliability: 0.99
objective:
  weights: {latency: 2, energy: 1, reliability: 1}
  ranges: {latency: [0, 10 s], energy: [0, 90], log_reliability: [-0.001, 0]}
