#!/bin/sh
# Runs the OpenCL tests with every program in every kernel variant. Any arguments go to go test.
if [ ! -d "${GOMPBENCH_DRIVERS:-}" ]; then
	cat >&2 <<-'END'
		These tests need OpenCL drivers that have sub-groups, and NVIDIA's assembler. On Debian or Ubuntu for x86-64,
		with micromamba on the PATH:

		    sudo apt-get install ocl-icd-libopencl1 pocl-opencl-icd oclgrind clang-15
		    export GOMPBENCH_DRIVERS=$HOME/.cache/gompbench-test-drivers
		    scripts/install-drivers.sh "$GOMPBENCH_DRIVERS"

		The last command installs 1.2 GB from conda-forge. Intel's driver and NVIDIA's assembler are proprietary.
	END
	exit 1
fi
GOMPBENCH_NO_SKIP=1 exec scripts/test.sh -timeout 60m "$@" ./kernels/opencl -every-program
