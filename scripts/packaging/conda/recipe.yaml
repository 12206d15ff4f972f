# The Python package, for conda: rattler-build build --experimental --recipe scripts/packaging/conda
context:
  version: ${{ (load_from_file("../../../CMakeLists.txt") | split("dhom-mpi VERSION "))[1] | split(" ") | first }}

package:
  name: dhom
  version: ${{ version }}

source:
  path: ../../..

build:
  skip: win  # conda-forge compiles with MSVC there, which lacks the vector types
  script:
    env:
      SKBUILD_CMAKE_DEFINE: DHOM_LINK_FORMATS=ON;DHOM_FETCH_HEADERS=OFF;DHOM_WITH_MATIO=OFF;DHOM_WITH_CGRAPH=OFF
      SKBUILD_CMAKE_BUILD_TYPE: ${{ env.get("CMAKE_BUILD_TYPE", default="Release") }}
    content:
      # The build type chooses how hard each unit is optimised.
      - export CXXFLAGS="${CXXFLAGS/-O2/}"
      - $PYTHON -m pip install . --no-deps --no-build-isolation

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake >=3.20
    - ninja
  host:
    - python
    - pip
    - scikit-build-core >=0.11
    - pybind11 >=2.10
    - fmt
    - xxhash
    - nlohmann_json
    - gmp
    - zlib
    - expat
    - libarchive
    - libiconv
  run:
    - python
    - numpy >=1.21
  ignore_run_exports:
    from_package: [fmt, xxhash]  # only their headers are used

tests:
  - script: python tests/portable/trial.py json graphml gzip archives torsion
    files:
      source: [tests/portable/trial.py]

about:
  summary: Discrete (cubical) homology of graphs, and its barcodes
  license: MIT
  license_file: LICENSE
