# Copy to .github/workflows/conformance.yml, and set the repository variable LCCSPEC_REPOSITORY to
# the git URL of lccspec. It expects a CMake project that builds the lockstep device my-node.
name: Conformance
on: [push, pull_request]

env:
  LCCSPEC_REPOSITORY: ${{ vars.LCCSPEC_REPOSITORY }}
  PACKAGES: >-
    gcc libc6-dev cmake ninja-build pkgconf libglib2.0-dev libjansson-dev libyaml-dev
    libsocketcan-dev libpcap0.8-dev git ca-certificates

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends $PACKAGES
      - run: |
          git clone --depth 1 "$LCCSPEC_REPOSITORY" lccspec-source
          cmake -S lccspec-source -B lccspec-build -G Ninja -DCMAKE_BUILD_TYPE=MinSizeRel
          cmake --build lccspec-build
          cmake --install lccspec-build --prefix lccspec
          cmake -S . -B build -G Ninja -DCMAKE_PREFIX_PATH="$PWD/lccspec"
          cmake --build build
          tar -cf bench.tar lccspec build/my-node
      - uses: actions/upload-artifact@v4
        with: {name: bench, path: bench.tar}

  conformance:
    needs: build
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix: {shard: [1, 2]}
    env:
      SHARD: ${{ matrix.shard }}
    steps:
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends $PACKAGES
      - uses: actions/download-artifact@v4
        with: {name: bench}
      - run: |
          tar -xf bench.tar
          lccspec/bin/lccspec run --dut lockstep:build/my-node --shard "$SHARD/2" --json "shard-$SHARD.json"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: shard-*.json

  merge:
    needs: conformance
    if: always()
    runs-on: ubuntu-24.04
    steps:
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends $PACKAGES
      - uses: actions/download-artifact@v4
        with: {merge-multiple: true}
      - run: |
          tar -xf bench.tar
          lccspec/bin/lccspec report --all-shards shard-*.json --json result.json --junit result.xml --html result.html
      - uses: actions/upload-artifact@v4
        if: always()
        with: {name: result, path: result.*}
