# A first problem: a doorbell camera sees a visitor, works out who it is, and rings.
#
#   tercet solve examples/doorbell.yaml
#   tercet solve examples/doorbell.yaml --weights 0,1,0    # the least energy
#
# A quantity carries its unit. docs/reference/problem-file.md lists every key.
name: doorbell

# Where tasks can run.
devices:
  - id: cam
    capabilities: [camera]  # What only some devices have. One task uses each at a time.
    cores: 2                # Named cam.1 and cam.2.
    failure_rate: 7e-4      # Transient faults a second, on each core.
    memory: 512 MiB         # A budget that is left out is unlimited.
    energy: 20 J            # For one run of the workflow, with sending and receiving.
  - id: hub
    tier: hub               # edge, hub or cloud; only for display.
    capabilities: [chime]
    cores: 2
    speed: 8                # Divides a task's single time.
    failure_rate: 4e-4
    memory: 2 GiB
  - id: server
    tier: cloud
    cores: 4
    speed: 20
    failure_rate: 2e-4

# How data travels. The camera has no link to the server, so the hub relays.
links:
  - {between: [cam, hub], bandwidth: 20 Mbit/s, send_energy: 1 uJ/bit, receive_energy: 0.7 uJ/bit}
  - {between: [hub, server], bandwidth: 10 Mbit/s, send_energy: 2 uJ/bit, receive_energy: 1 uJ/bit}

tasks:
  - id: capture
    needs: camera
    time: 120 ms
    power: 0.5 W
    output: 600 KiB         # Sent to each task that comes after this one.

  - id: find-face
    after: [capture]
    time: {cam: 900 ms, hub: 140 ms}  # Measured on each device; with no entry it cannot run there.
    power: {cam: 1 W, hub: 12 W}
    memory: 300 MiB
    output: 40 KiB

  - id: recognise
    after: [find-face]
    time: 4 s                         # 4 s on the camera, 0.5 s on the hub, 0.2 s on the server.
    power: {cam: 1 W, hub: 14 W, server: 30 W}
    memory: 400 MiB
    output: 1 KiB
    min_reliability: 0.99999          # Where one copy falls short of this, a replica runs too.

  - id: save-photo
    after: [capture]
    time: 400 ms
    power: {cam: 0.6 W, hub: 6 W, server: 10 W}

  - id: ring
    after: [recognise]
    needs: chime
    time: 80 ms
    power: 2 W

deadline: 5 s

# What to favour. Only the proportions matter, and a weight that is left out is 0.
objective:
  weights: {latency: 2, energy: 1, reliability: 1}
