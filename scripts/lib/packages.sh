# shellcheck shell=bash disable=SC2034
# The Debian packages that the project needs, and how to get those that are missing.

build_packages=(
  g++ make cmake openmpi-bin libopenmpi-dev libboost-mpi-dev libboost-serialization-dev libhdf5-dev
  libspdlog-dev libcli11-dev nlohmann-json3-dev zlib1g-dev libexpat1-dev libxxhash-dev libfmt-dev libgmp-dev
  libarchive-dev libmatio-dev libgraphviz-dev
)
python_packages=(python3 python3-h5py python3-scipy python3-networkx python3-pandas python3-matplotlib)
module_packages=(python3-dev pybind11-dev)
manual_packages=(python3 python3-pip libjs-katex fonts-katex)
pypi_manual_packages=(mkdocs==1.6.1 mkdocs-material==9.8.3 pymdown-extensions==12.3)
test_packages=(
  "${manual_packages[@]}" "${module_packages[@]}" python3-igraph python3-sklearn python3-gudhi python3-mpi4py
  "${python_packages[@]}" libgtest-dev libasan8 libubsan1 nauty hdf5-tools graphviz
  python3-openpyxl python3-sympy gap-core zstd bash-completion dpkg-dev file git iproute2 man-db mount procps time
)
slow_test_packages=(
  environment-modules clang libclang-rt-dev libhdf5-openmpi-dev python3-venv ccache clang-19 libc++-19-dev
  libc++abi-19-dev lld-19 g++-aarch64-linux-gnu qemu-user g++-mingw-w64-x86-64-posix wine wine64
)
peer_packages=(libphat-dev libm4ri-dev)
barcode_bench_packages=(ripser time python3-pip)
pypi_bench_packages=(--no-deps redzed-tda==0.1.1)
lint_packages=(clang-format clang-tidy shellcheck flake8 mypy python3-numpy git "${module_packages[@]}" "${peer_packages[@]}")
# Debian lacks these. They use its NumPy, SciPy, matplotlib and scikit-learn.
pypi_test_packages=(--no-deps persim==0.3.8 hopcroftkarp==1.2.5 deprecated==1.2.18 wrapt==1.17.2 pyarrow==17.0.0)
slurm_packages=(slurm-wlm munge iproute2)

die() {
  echo "${0##*/}: $*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

# Leaves standard input and output alone, since they belong to the program that runs next.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "${0##*/}: this is not Debian, so these must be there already: $*" >&2
    return
  fi
  local package missing=()
  for package; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || command -v sudo >/dev/null || die "ask root to run: apt-get install ${missing[*]}"
  echo "Installing ${missing[*]}" >&2
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get --quiet --yes -o DPkg::Lock::Timeout=300)
  {
    # One broken third-party source fails the update, though Debian's own lists have arrived.
    as_root "${apt[@]}" update || echo "${0##*/}: going on with the package lists at hand"
    as_root "${apt[@]}" install --no-install-recommends "${missing[@]}" || die "could not install ${missing[*]}"
  } </dev/null >&2
}

# The one that Debian's packages are for.
system_python() {
  if [[ -x /usr/bin/python3 ]]; then /usr/bin/python3 "$@"; else python3 "$@"; fi
}

# install_from_pypi FOLDER [PIP OPTION...] PACKAGE...
install_from_pypi() {
  [[ -f $1/installed && $(<"$1/installed") == "${*:2}" ]] && return
  PIP_ROOT_USER_ACTION=ignore system_python -m pip install --quiet --upgrade --no-compile --target "$1" "${@:2}" </dev/null >&2 ||
    die "could not install ${*:2}"
  echo "${*:2}" >"$1/installed"
}
