# Tests that need a missing library, compiler or OpenCL driver are skipped here. .ci/run installs
# all of those on Linux, and skips nothing.
name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - name: Install an OpenCL driver for CPUs
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends ocl-icd-libopencl1 pocl-opencl-icd
      - run: go vet ./...
      - run: go test -timeout 30m ./...
