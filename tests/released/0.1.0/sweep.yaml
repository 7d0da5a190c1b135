problems: [problem.yaml]
weights: [[1, 1, 1], {latency: 1}]
vary:
  links.hub>server.bandwidth: [1 Mbit/s]
  deadline: [100 ms, 5 s]
