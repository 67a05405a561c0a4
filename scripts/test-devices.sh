#!/bin/sh
# Runs the OpenCL tests with every program in every kernel variant. Any arguments go to go test.
if [ ! -d "${GOMPBENCH_DRIVERS:-}" ]; then
	cat >&2 <<-'END'
		GOMPBENCH_DRIVERS is not set to a folder. It must name one with OpenCL drivers that have sub-groups, and
		with NVIDIA's assembler. To install them on Debian or Ubuntu for x86-64, put micromamba on the PATH and run:

		    sudo apt-get install ocl-icd-libopencl1 pocl-opencl-icd oclgrind clang-15
		    export GOMPBENCH_DRIVERS=$HOME/.cache/gompbench-test-drivers
		    scripts/install-drivers.sh "$GOMPBENCH_DRIVERS"

		The last command installs 1.2 GB from conda-forge. Intel's driver and NVIDIA's assembler are proprietary.
	END
	exit 1
fi
GOMPBENCH_NO_SKIP=1 exec scripts/test.sh -timeout 60m "$@" ./kernels/opencl -every-program
