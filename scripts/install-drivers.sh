#!/bin/sh
# Installs the OpenCL drivers and the assembler that the tests of the kernel variants need, from conda-forge into the
# folder DIR. It is for x86-64 Linux, and takes about 1.2 GB. Intel's driver and NVIDIA's assembler are proprietary.
# Only the tests use them, and no release includes them.
set -eu
dir=${1:?usage: scripts/install-drivers.sh DIR}

# install_package FOLDER PACKAGE does nothing if an earlier run finished installing that version.
install_package() {
	[ "$(cat "$dir/$1/installed" 2>/dev/null)" != "$2" ] || return 0
	if ! command -v micromamba >/dev/null; then
		echo "$0: cannot install $2 from conda-forge: install micromamba, put it on the PATH, and run this again" >&2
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
