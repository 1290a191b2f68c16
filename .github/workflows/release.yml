# Builds and tests the wheels and the sdist. A tag such as v0.2.0 also publishes them, once the
# repository is a trusted publisher of the project and has an environment named pypi.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          # Python 3.10 gets SciPy 1.15.3, which the tests import and macOS 27 is reported to refuse.
          python-version: ${{ runner.os == 'macOS' && '3.13' || '3.10' }}
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2014"
          args: --release --locked --out dist
      - name: Check that a seed names the same graph here
        shell: bash
        run: |
          python -m pip install --only-binary :all: dist/*.whl pytest scipy
          python -m pytest tests/release/test_streams_pinned.py tests/process/test_windows.py
          exactgraph gnm --n 1000 --m 5000 --seed 1 --shards 2 --format tsv -o graph
          exactgraph verify graph
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.target }}
          path: dist

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - name: Check that it builds, and that the tag is its version
        run: |
          python -m pip install dist/*.tar.gz pytest scipy
          python -m pytest tests/release/test_streams_pinned.py
          [ "$GITHUB_REF_TYPE" != tag ] || [ -f "dist/exactgraph-${GITHUB_REF_NAME#v}.tar.gz" ]
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: dist

  publish:
    if: github.ref_type == 'tag'
    needs: [wheel, sdist]
    runs-on: ubuntu-latest
    environment: pypi
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - uses: pypa/gh-action-pypi-publish@release/v1
