tercet: 1
name: site
devices:
  - {id: cam, capabilities: [camera], energy: 37 Wh, failure_rate: 0.0001, idle_power: 2 W}
  - id: hub
    tier: hub
    memory: 1 GB
    cores: {cpu: 2, gpu: 1}
    failure_rate: 1e-05
    idle_power: 3 W
    levels: [{id: fast}, {id: eco, speed: 0.5, power: 0.25, failure_rate: 2}]
    fixed_level: true
  - {id: cloud, tier: cloud, levels: [{id: turbo, speed: 2, power: 4}, {id: plain}]}
links:
  - between: [cam, hub]
    bandwidth: 1 MB/s
    latency: 10 ms
    medium: wifi
    send_energy: 1 uJ/B
    overrun: 50%
  - between: [hub, cloud]
    bandwidth: 500 kB/s
    latency: 30 ms
    medium: uplink
    receive_energy: 2 uJ/B
send_once: true
tasks:
  - {id: capture, needs: camera, time: 100 ms, power: 1 W, output: 200 kB, release: 20 ms}
  - id: detect
    after: [capture]
    time: {hub.gpu: 200 ms}
    power: 40 W
    memory: 700 MB
    output: 1 kB
    overrun: 25%
  - id: encode
    after: [capture]
    time: 300 ms
    power: 20 W
    memory: 600 MB
    output: 50 kB
    only_on: [hub.cpu]
  - {id: log, after: [{task: capture, data: 10 kB}], time: 50 ms, power: 1 W, only_on: [hub.cpu]}
  - id: alert
    after: [detect]
    time: 10 ms
    power: 1 W
    min_reliability: 0.9999999
    deadline: 2 s
    only_on: [cam]
  - {id: archive, after: [encode], time: 100 ms, power: 10 W, only_on: [cloud]}
deadline: 3 s
overrun: 20%
objective: {weights: {latency: 2, energy: 1, reliability: 0}}
