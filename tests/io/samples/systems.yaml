# Uses every key that goes beyond the paper's model.
name: yard
devices:
  - {id: cam1, cores: 4, memory: 4 GB, energy: 37 Wh, idle_power: 2.7 W, failure_rate: 0.01/h}
  - {id: cam2, cores: [{group: big, failure_rate: 2e-6}, {group: little}, {}]}
  - id: hub
    cores: {cpu: 6, gpu: 1}
    levels: [{id: 15W}, {id: 7W, speed: 0.55, power: 45%, failure_rate: 2}]
    fixed_level: true
  - {id: cloud}
links:
  - {among: [cam1, cam2, hub], bandwidth: 30 Mbit/s, latency: 2 ms, medium: wifi}
  - {from: hub, to: cloud, bandwidth: 10 Mbit/s, latency: 30 ms, medium: uplink, overrun: 50%}
send_once: true
tasks:
  - {id: decode, time: 10 ms, power: 1 W, release: 5 ms, output: 150 kB, command: [cp, a, "{output}"]}
  - id: detect
    after: decode
    time: {cam1: 420 ms, hub.gpu: 18 ms}
    power: {cam1: 3 W, hub.gpu: 7 W}
    overrun: 30%
    command: {cam1: [detect, "{input:decode}"], hub.gpu: [detect, --gpu, 1, "--in={input:decode}"]}
  - {id: alert, after: detect, time: 2 ms, power: 1 W, only_on: [hub], deadline: 150 ms}
period: 5 fps
overruns: 0
overrun: 10%
objective:
  rates: {latency: 1 ms, energy: 4.2 mJ, failure: 1.0e-6}
