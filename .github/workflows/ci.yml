name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      # The last is the default and builds; the release test runs on the newest.
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: |
            25
            17
          cache: maven
      - run: scripts/test
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: |
            liberty-config/target/rouse-*.tar.gz
            ear/target/rouse.ear
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: logs
          include-hidden-files: true
          path: |
            */target/*-reports
            arquillian-tests/target/servers/**/*.log

  newcomer:
    name: A fresh clone with an empty Maven cache
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          path: my rouse
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - working-directory: my rouse
        run: |
          ./rouse check examples/hello
          ./rouse run &
          curl --retry 60 --retry-delay 2 --retry-all-errors -fsS http://127.0.0.1:9090/readyz
          curl -fsS http://127.0.0.1:8080/

  cluster:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache-dependency-path: arquillian-tests/control-plane/*/go.sum
      # The control plane runs in a user namespace, which Ubuntu restricts by default.
      - run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: scripts/test cluster
