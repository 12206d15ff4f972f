name: wheels

on:
  push:
    tags: ["v*"]
  pull_request:
    paths: [".github/**", "pyproject.toml", "**/CMakeLists.txt", "scripts/cmake/**", "scripts/wheel", "src/system/**"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-14, macos-15-intel, windows-2022]
        python: ["3.9", "3.10", "3.11", "3.12", "3.13", "3.14"]
    defaults:
      run:
        shell: bash
    env:
      PARTS: json graphml gzip archives torsion
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os != 'Windows'
        uses: mamba-org/setup-micromamba@v2

      - name: Build for Linux
        if: runner.os == 'Linux'
        run: scripts/wheel dist

      - name: Build for macOS
        if: runner.os == 'macOS'
        env:
          MACOSX_DEPLOYMENT_TARGET: "13.3"
        run: |
          tools=$RUNNER_TEMP/tools
          micromamba create --yes --prefix "$tools" -c conda-forge "libarchive=*=lgpl*" gmp zlib expat libiconv \
            fmt xxhash nlohmann_json pybind11
          python -m pip install delocate wheel
          SKBUILD_CMAKE_DEFINE="CMAKE_PREFIX_PATH=$tools;DHOM_LINK_FORMATS=ON;DHOM_WITH_MATIO=OFF;DHOM_WITH_CGRAPH=OFF" \
            python -m pip wheel --no-deps --wheel-dir plain .
          delocate-wheel --wheel-dir repaired plain/*.whl
          python -m wheel unpack --dest unpacked repaired/*.whl
          python scripts/packaging/bundled_licences.py "$tools" unpacked/*
          mkdir dist && python -m wheel pack --dest-dir dist unpacked/*

      - if: runner.os == 'Windows'
        id: msys
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          pacboy: gcc:p gmp:p zlib:p expat:p
      - name: Build for Windows
        if: runner.os == 'Windows'
        env:
          MSYS2: ${{ steps.msys.outputs.msys2-location }}
        run: |
          tools=$(cygpath --mixed "$MSYS2")/ucrt64
          python -m pip install delvewheel
          CC=$tools/bin/gcc.exe CXX=$tools/bin/g++.exe PATH=$PATH:$(cygpath "$tools")/bin \
            SKBUILD_CMAKE_DEFINE="CMAKE_PREFIX_PATH=$tools;DHOM_LINK_FORMATS=ON" \
            python -m pip wheel --no-deps --wheel-dir plain .
          python -m delvewheel repair --add-path "$tools/bin" --wheel-dir repaired plain/*.whl
          python -m pip install wheel && python -m wheel unpack --dest unpacked repaired/*.whl
          bundled=$(echo unpacked/*/*.dist-info)/licenses/bundled
          mkdir "$bundled" dist
          cp -r "$tools"/share/licenses/{expat,zlib,gcc-libs,libwinpthread} "$bundled"
          python -m wheel pack --dest-dir dist unpacked/*
          echo "PARTS=json graphml gzip torsion" >> "$GITHUB_ENV"

      - name: Test in a new environment
        run: |
          python -m venv "$RUNNER_TEMP/trial"
          # shellcheck disable=SC1090
          source "$RUNNER_TEMP"/trial/*/activate
          python -m pip install dist/*.whl
          read -ra parts <<< "$PARTS"
          python tests/portable/trial.py "${parts[@]}"
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}-${{ matrix.python }}
          path: dist/*.whl
