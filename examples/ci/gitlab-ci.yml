# Copy to .gitlab-ci.yml, and set the CI/CD variable LCCSPEC_REPOSITORY to the git URL of lccspec.
# It expects a CMake project that builds the lockstep device my-node.
variables:
  PACKAGES: >-
    gcc libc6-dev cmake ninja-build pkgconf libglib2.0-dev libjansson-dev libyaml-dev
    libsocketcan-dev libpcap0.8-dev git ca-certificates

default:
  image: debian:12
  before_script:
    - apt-get update && apt-get install -y --no-install-recommends $PACKAGES

build:
  stage: build
  script:
    - git clone --depth 1 "$LCCSPEC_REPOSITORY" lccspec-source
    - cmake -S lccspec-source -B lccspec-build -G Ninja -DCMAKE_BUILD_TYPE=MinSizeRel
    - cmake --build lccspec-build
    - cmake --install lccspec-build --prefix lccspec
    - cmake -S . -B build -G Ninja -DCMAKE_PREFIX_PATH="$PWD/lccspec"
    - cmake --build build
    - tar -cf bench.tar lccspec build/my-node
  artifacts:
    paths: [bench.tar]

conformance:
  stage: test
  parallel:
    matrix:
      - SHARD: ["1", "2"]
  script:
    - tar -xf bench.tar
    - lccspec/bin/lccspec run --dut lockstep:build/my-node --shard "$SHARD/2" --json "shard-$SHARD.json"
  artifacts:
    when: always
    paths: [shard-*.json]

merge:
  stage: .post
  when: always
  script:
    - tar -xf bench.tar
    - lccspec/bin/lccspec report --all-shards shard-*.json --json result.json --junit result.xml --html result.html
  artifacts:
    when: always
    paths: [result.*]
    reports: {junit: result.xml}
