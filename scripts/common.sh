# shellcheck shell=bash disable=SC2034
# What the scripts share: installing packages, building, and listing the sources.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
readonly root
readonly build=${WEFT_BUILD_DIR:-$root/build}
readonly jobs=${WEFT_JOBS:-$(nproc)}
# Other versions format differently and give different warnings.
readonly llvm=${WEFT_LLVM_VERSION:-19}

# Installs those of the given Debian packages that are missing. Without apt it does nothing, and CMake reports
# what is missing.
install_packages() {
  command -v apt-get >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) =~ ^installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and so is sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, but need not stop the installation.
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >&2
}

# unpack_packages FOLDER ARCHITECTURE PACKAGE... Unpacks Debian packages into a folder, without their dependencies.
# It is for those that would replace or conflict with the system's own if they were installed.
unpack_packages() {
  local folder=$1 architecture=$2 archive
  shift 2
  local apt=(apt-get -qq -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture"
    -o "Dir::State::Lists=$folder/apt/lists" -o "Dir::Cache=$folder/apt" -o Dir::State::status=/dev/null)
  [[ $(cat "$folder/unpacked" 2>/dev/null) != "$*" ]] || return 0
  echo "Unpacking $* for $architecture" >&2
  mkdir -p "$folder/apt/lists/partial"
  "${apt[@]}" update >&2 || true
  (cd "$folder/apt" && "${apt[@]}" download "$@") >&2
  for archive in "$folder"/apt/*.deb; do dpkg-deb --extract "$archive" "$folder"; done
  rm -r "$folder/apt"
  echo "$*" >"$folder/unpacked"
}

install_build_packages() {
  install_packages g++ cmake make ninja-build pkgconf libhwloc-dev libtbb-dev libconcurrentqueue-dev \
    libpcg-cpp-dev libcli11-dev libfmt-dev nlohmann-json3-dev libtomlplusplus-dev zlib1g-dev libmetis-dev \
    libexpat1-dev libxxhash-dev git libgtest-dev libgmock-dev libbenchmark-dev librandom123-dev
}

# Installs MPICH, unless there is an MPI already.
install_mpi() {
  if ! command -v mpicxx >/dev/null || ! command -v mpiexec >/dev/null; then install_packages libmpich-dev mpich; fi
}

# configure FOLDER [cmake arguments]. A folder that is already configured keeps its generator.
configure() {
  local folder=$1 generator=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@"
}

# Builds the given targets, installing what is missing. The build's output goes to standard error, so that
# standard output has only the results.
build_targets() {
  {
    install_build_packages
    [[ -e $build/build.ninja || -e $build/Makefile ]] || configure "$build"
    cmake --build "$build" --parallel "$jobs" --target "$@"
  } >&2
}

# The same with an MPI. Sets `launcher` to its mpiexec.
build_with_mpi() {
  install_build_packages
  install_mpi
  configure "$build" -DWEFT_WITH_MPI=ON >&2 # An earlier configuration may have found none.
  build_targets "$@"
  launcher=$(sed --quiet 's/^MPIEXEC_EXECUTABLE:[A-Z]*=//p' "$build/CMakeCache.txt")
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
}

# build_and_test FOLDER [ctest arguments]
build_and_test() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$jobs"
  ctest --test-dir "$folder" --parallel "$jobs" --output-on-failure --no-tests=error "$@"
}

# Prints the project's files that match the given patterns, committed or not, relative to its root.
list_files() {
  local file
  git -C "$root" ls-files --cached --others --exclude-standard -- "$@" | sort | while read -r file; do
    if [[ -e $root/$file ]]; then echo "$file"; fi
  done
}

# Prints the include flags for MPICH and Python, and a -D flag with a dummy value for each string macro that the
# build defines.
stand_in_flags() {
  pkg-config --cflags-only-I mpich python3 | xargs --max-args=1 | sed 's/^-I/-isystem/'
  echo -DMPICH_SKIP_MPICXX
  list_files '*CMakeLists.txt' '*.cmake' | (cd "$root" && xargs grep --no-filename --only-matching '\b[A-Z_]*_[A-Z]*="') |
    sort --unique | sed 's/.*/-D&text"/'
}

# Prints the median of a column of the lines on standard input.
median() {
  awk -v column="$1" 'NF { print $column }' | sort --general-numeric-sort |
    awk '{ values[NR] = $1 } END { print values[int((NR + 1) / 2)] }'
}
