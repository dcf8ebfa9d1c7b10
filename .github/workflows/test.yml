name: test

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
  linux:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
      - run: .venv/bin/python tools/main_commands.py --write answers.json
      - uses: actions/upload-artifact@v4
        with:
          name: answers
          path: answers.json

  # Much of the suite needs Linux's signals and limits, so the others run the commands and the kernels' tests.
  elsewhere:
    needs: linux
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, macos-15-intel, ubuntu-24.04-arm]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - uses: actions/download-artifact@v4
        with:
          name: answers
      - run: python -m pip install --constraint constraints.txt .
      - run: python tools/main_commands.py --compare answers.json
      - run: python -m pip install --constraint constraints.txt --editable ".[dev]"
      - run: python -m pytest tests/lanes tests/simulation tests/families/test_twins.py
