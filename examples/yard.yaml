# A yard with two cameras. Each frame is searched for people, encrypted and uploaded, and a siren
# sounds if someone is there. The figures are typical estimates, not measurements.
#
#   tercet solve examples/yard.yaml                  # one frame from each camera
#   tercet solve examples/yard.yaml --period 4fps    # four frames a second, for ever
#   tercet solve examples/yard.yaml --overruns 2     # in time even if any two steps run late
#
# docs/guide/site.md explains the keys.
name: yard

devices:
  - &pi
    id: pi1
    capabilities: [camera]
    cores: 4
    memory: 4 GB
    energy: 37 Wh
    idle_power: 2.7 W
    failure_rate: 0.01/h
  - {<<: *pi, id: pi2}
  - id: jetson
    tier: hub
    capabilities: [siren]
    cores: {cpu: 6, gpu: 1}
    memory: 8 GB
    energy: 99 Wh
    idle_power: 6.1 W  # With its LTE modem.
    failure_rate: 0.005/h
    levels: [{id: 15W}, {id: 7W, speed: 0.55, power: 0.45}]
    fixed_level: true  # The power mode is not switched between tasks.
  - id: cloud
    tier: cloud
    cores: {cpu: 4, gpu: 1}
    memory: 16 GB
    failure_rate: 0.001/h

links:
  - among: [pi1, pi2, jetson]
    medium: wifi
    bandwidth: 30 Mbit/s
    latency: 2 ms
    send_energy: 30 nJ/bit
    receive_energy: 15 nJ/bit
  - {from: jetson, to: cloud, medium: uplink, bandwidth: 10 Mbit/s, latency: 30 ms, send_energy: 250 nJ/bit}
  - {from: cloud, to: jetson, medium: downlink, bandwidth: 30 Mbit/s, latency: 30 ms, receive_energy: 50 nJ/bit}

send_once: true  # Tasks on one device share one transfer of a frame.

tasks:
  - &capture {id: capture1, needs: camera, only_on: pi1, time: 33 ms, power: 1.2 W, memory: 30 MB, output: 150 kB}
  - &decode
    id: decode1
    after: capture1
    time: {pi1: 35 ms, pi2: 35 ms, jetson.cpu: 12 ms, cloud.cpu: 6 ms}
    power: &cpu {pi1: 1 W, pi2: 1 W, jetson: 1.2 W, cloud: 8 W}
    memory: 50 MB
    output: 1.2 MB
  - &detect
    id: detect1
    after: decode1
    time: {pi1: 420 ms, pi2: 420 ms, jetson.gpu: 18 ms, cloud.gpu: 6 ms}
    power: {pi1: 3.6 W, pi2: 3.6 W, jetson: 7 W, cloud: 55 W}
    memory: 900 MB
    output: 2 kB
  - &track
    id: track1
    after: detect1
    time: {pi1: 8 ms, pi2: 8 ms, jetson.cpu: 3 ms, cloud.cpu: 2 ms}
    power: *cpu
    memory: 40 MB
    output: 1 kB
  - &encrypt
    id: encrypt1
    after: [capture1, track1]
    time: {pi1: 4 ms, pi2: 4 ms, jetson.cpu: 1 ms}
    power: *cpu
    output: 151 kB
  - &upload {id: upload1, after: encrypt1, time: {cloud.cpu: 5 ms}, power: 8 W}

  # The same for the second camera.
  - {<<: *capture, id: capture2, only_on: pi2}
  - {<<: *decode, id: decode2, after: capture2}
  - {<<: *detect, id: detect2, after: decode2}
  - {<<: *track, id: track2, after: detect2}
  - {<<: *encrypt, id: encrypt2, after: [capture2, track2]}
  - {<<: *upload, id: upload2, after: encrypt2}

  - {id: alert, after: [track1, track2], needs: siren, only_on: jetson.cpu, time: 2 ms, power: 1.2 W, deadline: 200 ms}

deadline: 500 ms
overrun: 20%  # How much longer any task or transfer may take. It counts only with --overruns.
