name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  tier:
    name: ${{ matrix.tier }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        tier: [fast, full, release]
    # The scripts install Debian's packages, and Slurm needs root.
    container:
      image: debian:bookworm
      options: --init
    steps:
      - name: Install what the actions and .NET need
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends bzip2 ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - name: Trust the checkout, which another user owns
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: mamba-org/setup-micromamba@v2
        if: matrix.tier == 'release'
        with:
          init-shell: none
      - run: bash .ci/run ${{ matrix.tier }}
