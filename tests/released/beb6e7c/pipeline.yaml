name: pipeline
devices: [{id: cam}, {id: hub, cores: {cpu: 1}}]
links: [{between: [cam, hub], bandwidth: 1 MB/s, latency: 1 ms, medium: wifi}]
send_once: true
objective: {rates: {latency: 1 ms, energy: 4 mJ}}
tasks:
  - {id: say, only_on: cam, time: 100 ms, power: 1 W, output: 1 kB, command: [echo, hello]}
  - {id: shout, after: say, only_on: hub, time: 200 ms, power: 2 W, command: [sed, "s/hello/HELLO/", "{input:say}"]}
  - {id: keep, after: say, only_on: hub, time: 50 ms, power: 2 W, command: {hub.cpu: [cp, "{input:say}", "{output}"]}}
