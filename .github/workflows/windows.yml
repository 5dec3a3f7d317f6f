name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: cmd

jobs:
  tests:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: python -m venv .venv && .venv\Scripts\python -m pip install -q -c requirements.lock .[test]
      - run: .venv\Scripts\python -m pytest -q -n auto -m "slow or not slow"

  bundle:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - name: Build and smoke-test the folder, and make the installer
        run: python .ci\bundle
      - name: Install, update and uninstall
        run: build\bundle\env\Scripts\python .ci\bundle\try_installer.py
      - uses: actions/upload-artifact@v7
        with:
          name: msil-workbench-setup
          path: dist/*-setup.exe
          if-no-files-found: error
      - uses: actions/upload-artifact@v7
        with:
          name: msil-workbench-folder
          path: dist/msil-workbench
          include-hidden-files: true
          if-no-files-found: error
      - uses: actions/upload-artifact@v7
        with:
          name: smoke-test-window-and-report
          path: build/bundle/window.*
