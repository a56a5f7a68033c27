name: ci

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"

env:
  INSTA_UPDATE: "no"

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add clippy rustfmt
      - name: Install the optional tools, then cargo xtask ci
        run: bash .ci/run

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install --profile minimal --no-self-update 1.95
      # Not through xtask: Windows would not let Cargo replace that program while it runs.
      - run: >-
          cargo +1.95 test --locked --workspace --exclude benches --exclude gallery --no-fail-fast
          --features ulam-mc/rand,ulam-mc/rand-09,ulam-mc/os,ulam-mc/serde,ulam-mc/indicatif

  # What a user's `cargo update` brings: the snapshots must hold, and the vector levels be known.
  newest-dependencies:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: cargo update
      - run: cargo test --package xtask --tests
