#!/bin/sh
# Installs into a folder, from conda-forge, what the tests of the GPU kernel variants need on x86-64 Linux. It takes
# about 1.2 GB. Intel's driver and NVIDIA's assembler are proprietary: only the tests use them, and no release has them.
set -eu
dir=${1:?usage: scripts/install-drivers.sh DIR}

# install_package FOLDER PACKAGE does nothing if an earlier run finished installing that version.
install_package() {
	[ "$(cat "$dir/$1/installed" 2>/dev/null)" != "$2" ] || return 0
	if ! command -v micromamba >/dev/null; then
		echo "$0: micromamba is not on the PATH; it is needed to install $2 from conda-forge" >&2
		exit 1
	fi
	echo "installing $2 in $dir/$1"
	micromamba create --yes --quiet --prefix "$dir/$1" --override-channels --channel conda-forge "$2"
	echo "$2" >"$dir/$1/installed"
}

mkdir -p "$dir"
dir=$(cd "$dir" && pwd)
install_package intel intel-opencl-rt=2026.2.0
install_package pocl7 pocl-cpu=7.1
install_package cuda cuda-nvcc-tools=12.9
