"""The program and the C++ library, for Spack. docs/guide/install.md has the commands."""
# mypy: ignore-errors
from pathlib import Path

from spack.package import CMakePackage, conflicts, depends_on, variant, version, when

OPTIONAL = {
    "gmp": ("GMP", "gmp", True, "Torsion beyond 64 bits"),
    "archives": ("LIBARCHIVE", "libarchive compression=bz2lib,lzma,lz4,zlib,zstd", True, "Packing other than gzip"),
    "matlab": ("MATIO", "matio", False, "MATLAB's files from before version 7.3"),
    "dot": ("CGRAPH", "graphviz", False, "Graphviz's DOT"),
}


class DhomMpi(CMakePackage):
    """Discrete (cubical) homology of graphs, on one core or across a cluster."""

    # The checkout that this file is part of.
    git = Path(__file__).resolve().parents[5].as_uri()
    version("main", branch="main")

    variant("program", default=True, description="The MPI program, and not only the library")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("fmt@8:")
    depends_on("xxhash", type="build")
    depends_on("iconv")
    with when("+program"):
        for needed in ("mpi", "boost@1.71: +mpi +serialization", "hdf5@1.10:", "spdlog", "cli11@2.1:", "nlohmann-json",
                       "zlib-api", "expat"):
            depends_on(needed)
    for option, (_, needed, default, purpose) in OPTIONAL.items():
        variant(option, default=default, description=purpose)
        depends_on(needed, when=f"+{option}")

    conflicts("%gcc@:11", msg="It is written in C++20, and needs GCC 12")

    sanity_check_is_file = ["include/dhom/dhom.hpp"]

    def cmake_args(self):
        chosen = [self.define_from_variant(f"DHOM_WITH_{name}", option) for option, (name, *_) in OPTIONAL.items()]
        return [*chosen, self.define_from_variant("DHOM_PROGRAM", "program"), self.define("DHOM_FETCH_HEADERS", False),
                self.define("DHOM_STATIC_HDF5", False), self.define("CMAKE_DISABLE_FIND_PACKAGE_GTest", True)]
