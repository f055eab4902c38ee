name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    # The system tests install Debian's packages and use chroot.
    container:
      image: node:20-bookworm
      options: --privileged
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install --yes python3-pip python3-venv
      - run: bash .ci/run

  image:
    strategy:
      matrix:
        include:
          - { arch: amd64, runner: ubuntu-24.04 }
          - { arch: aarch64, runner: ubuntu-24.04-arm }
    name: image (${{ matrix.arch }})
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: docker build --tag pitwatch .
      - name: Start, serve /health and exit 0
        run: |
          docker run --detach --init --name pitwatch --publish 127.0.0.1:39120:39120 pitwatch --demo --bind-address 0.0.0.0
          curl --fail --retry 20 --retry-delay 1 --retry-all-errors http://127.0.0.1:39120/health
          docker stop --time 2 pitwatch
          test "$(docker wait pitwatch)" = 0
