tercet: 1
name: doorbell
devices:
  - {id: cam, capabilities: [camera], memory: 512 MiB, energy: 20 J, cores: 2, failure_rate: 0.0007}
  - id: hub
    tier: hub
    capabilities: [chime]
    memory: 2 GiB
    speed: 8
    cores: 2
    failure_rate: 0.0004
  - {id: server, tier: cloud, speed: 20, cores: 4, failure_rate: 0.0002}
links:
  - {between: [cam, hub], bandwidth: 20 Mbit/s, send_energy: 1 uJ/bit, receive_energy: 700 nJ/bit}
  - {between: [hub, server], bandwidth: 10 Mbit/s, send_energy: 2 uJ/bit, receive_energy: 1 uJ/bit}
tasks:
  - {id: capture, needs: camera, time: 120 ms, power: 500 mW, output: 600 KiB}
  - id: find-face
    after: [capture]
    time: {cam: 900 ms, hub: 140 ms}
    power: {cam: 1 W, hub: 12 W}
    memory: 300 MiB
    output: 40 KiB
  - id: recognise
    after: [find-face]
    time: 4 s
    power: {cam: 1 W, hub: 14 W, server: 30 W}
    memory: 400 MiB
    output: 1 KiB
    min_reliability: 0.99999
  - {id: save-photo, after: [capture], time: 400 ms, power: {cam: 600 mW, hub: 6 W, server: 10 W}}
  - {id: ring, after: [recognise], needs: chime, time: 80 ms, power: 2 W}
deadline: 5 s
objective: {weights: {latency: 2, energy: 1, reliability: 1}}
