# shellcheck shell=bash disable=SC2154
# What the scripts for the Python package share. Source common.sh first.

readonly python_tools=$build/python/tools
readonly python=$python_tools/bin/python

# Makes an environment with the tools, from conda-forge if there is a micromamba, and otherwise with pip.
install_python_tools() {
  # The checkers' versions are pinned, because each new version reports new problems.
  local packages=(pip scikit-build-core pybind11 numpy pandas pandas-stubs gymnasium networkx pytest pytest-timeout
    'mypy>=1.20,<1.21' 'ruff>=0.16,<0.17')
  [[ $(cat "$python_tools/installed" 2>/dev/null) != "${packages[*]}" ]] || return 0
  echo "Installing Python's tools in $python_tools" >&2
  rm -rf "$python_tools"
  if command -v micromamba >/dev/null; then
    micromamba create --yes --quiet --prefix "$python_tools" --override-channels --channel conda-forge python=3.12 \
      "${packages[@]}" >&2
  else
    install_packages python3-dev python3-venv
    if ! { python3 -m venv "$python_tools" && "$python" -m pip install --quiet "${packages[@]}" >&2; }; then
      echo "Cannot install Python's tools. That needs micromamba, or Python 3.10 or later with venv and pip." >&2
      return 1
    fi
  fi
  echo "${packages[*]}" >"$python_tools/installed"
}

# Builds Weft's wheel and the template project, and installs both in a new folder outside the checkout. Sets
# `work` to that folder, which is removed on exit, and PYTHONPATH to the packages in it.
install_python_packages() {
  install_build_packages
  install_python_tools
  work=$(mktemp --directory)
  trap 'rm -r "$work"' EXIT
  export PYTHONPATH=$work/packages PYTHONDONTWRITEBYTECODE=1 CMAKE_BUILD_PARALLEL_LEVEL=$jobs CXX=${CXX:-c++}
  warnings="-Wall -Wextra"
  [[ ${WEFT_WERROR:-OFF} == OFF ]] || warnings+=" -Werror"
  local pip=("$python" -m pip --quiet --disable-pip-version-check) offline=(--no-build-isolation --no-deps --no-index)
  local install=("${pip[@]}" install "${offline[@]}" --root-user-action=ignore --target "$PYTHONPATH")
  "${pip[@]}" wheel "${offline[@]}" --wheel-dir "$work" "$root" \
    --config-settings=build-dir="$build/python/wheel" \
    --config-settings=cmake.define.WEFT_WERROR="${WEFT_WERROR:-OFF}"
  "${install[@]}" "$work"/weft-*.whl
  cp -r "$root/examples/python" "$work/template"
  CXXFLAGS=$warnings "${install[@]}" "$work/template"
}
