# The devices that measurements.csv names: a wildlife camera, a gateway and a server.
# The figures are made up.
#
#   tercet solve examples/measurements.csv --platform examples/measurements-platform.yaml
devices:
  - id: cam
    capabilities: [camera, microphone]
    cores: 2
    memory: 512 MiB
    energy: 10 J # for one run of the workflow
    failure_rate: 6e-4
  - id: gateway
    tier: hub
    capabilities: [siren]
    cores: 2
    memory: 2 GiB
    failure_rate: 3e-4
  - id: server
    tier: cloud
    capabilities: [disk]
    cores: 4
    failure_rate: 1e-4

# The camera reaches the server through the gateway. A medium carries one transfer at a time.
links:
  - between: [cam, gateway]
    medium: wifi
    bandwidth: 20 Mbit/s
    latency: 2 ms
    send_energy: 0.2 uJ/bit
    receive_energy: 0.1 uJ/bit
  - between: [gateway, server]
    medium: lte
    bandwidth: 8 Mbit/s
    latency: 25 ms
    send_energy: 0.6 uJ/bit
    receive_energy: 0.3 uJ/bit
