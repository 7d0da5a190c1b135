problems: [problem.yaml]
vary:
  links.wifi.bandwidth: [2 MB/s]
  devices.hub.idle_power: [1 W]
  tasks.*.time: [100%, 400%]
  overruns: [0, 1]
