# A camera's picture, through real programs. `tercet measure` finds the times and sizes.
# This file is a program: `measure` and `run` execute its commands. They come from the Debian
# packages netpbm, xz-utils and openssl. One that has no {output} writes to its standard output.
name: pipeline

devices:
  - {id: cam, capabilities: [camera], memory: 512 MiB}
  - {id: hub, tier: hub, memory: 2 GiB}
  - {id: cloud, tier: cloud}

links:
  - {between: [cam, hub], bandwidth: 40 Mbit/s, medium: wifi}
  - {between: [hub, cloud], bandwidth: 20 Mbit/s}

objective:
  weights: {latency: 1}

tasks:
  - id: capture # Stands in for the sensor, with the same picture every time.
    needs: camera
    command: [ppmpat, -camo, -randomseed, 1, 1280, 960]

  - id: encode
    after: capture
    only_on: cam
    command: [pnmtojpeg, "{input:capture}"]

  - id: decode
    after: encode
    command: [jpegtopnm, "{input:encode}"]

  - id: resize
    after: decode
    command: [pamscale, 0.5, "{input:decode}"]

  - id: edges
    after: resize
    command: [pamedge, "{input:resize}"]

  - id: compress
    after: edges
    command: [xz, --stdout, --threads=1, "{input:edges}"]

  - id: encrypt # With no salt, so that runs can be compared. Do not protect real data like this.
    after: compress
    only_on: [hub, cloud]
    command: [openssl, enc, -aes-256-ctr, -pbkdf2, -nosalt, -pass, "pass:example",
              -in, "{input:compress}", -out, "{output}"]

  - id: preview
    after: resize
    command: [pnmtopng, "{input:resize}"]
