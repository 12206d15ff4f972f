# shellcheck shell=bash disable=SC2034
# What the scripts share: where things are, how to build, and how to launch.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
build=$root/build
program=$build/dhom-mpi

# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"

# nproc obeys OpenMP's variables, which have nothing to say here.
cores() { env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc; }

# One compiler for each core, as long as each has a gigabyte.
build_jobs() {
  awk -v cores="$(cores)" '/^MemAvailable:/ { n = int($2 / 2^20); print (n < 1 ? 1 : n < cores ? n : cores) }' \
    /proc/meminfo
}

# configure [CMAKE OPTION...]
configure() {
  cmake -S "$root" -B "$build" --log-level=WARNING "$@" </dev/null >&2
}

# build_targets TARGET...
build_targets() {
  cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(build_jobs)}" --target "$@" </dev/null >&2
}

# Everything from a bare Debian machine to $program.
build_program() {
  install_packages "${build_packages[@]}"
  [[ -f $build/Makefile || -f $build/build.ninja ]] || configure -DCMAKE_BUILD_TYPE=Release
  build_targets dhom-mpi man_page
}

# launch RANKS [ARGUMENT...]: the program under mpirun on this machine, also as root or on too few cores.
launch() {
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 mpirun --oversubscribe -n "$1" "$program" "${@:2}"
}
