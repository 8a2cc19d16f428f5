name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # Cargo does not see a change to FLINT's settings, so they are part of the key.
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/cyclad
            ~/.cargo/registry
          key: test-${{ hashFiles('Cargo.lock', '.cargo/*', 'python/requirements-dev.txt') }}
      - run: .ci/run
