package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/gompbench/gompbench/internal/base/version"
	"github.com/gompbench/gompbench/kernels/opencl"
)

// IsolateDrivers keeps a faulty OpenCL driver from ending this process. It must be called before [Main].
func IsolateDrivers() { opencl.Isolate() }

func device() *cobra.Command {
	return &cobra.Command{
		Use: "device [DEVICE]", Short: "Test an OpenCL device, and print what a bug report needs", Args: arguments(0, 1, "at most one device, by index or name"),
		Long: "Device builds every program on a device and has it decode known blocks. It prints the driver, the form\nof the kernels that is chosen and why, any build log, and each self-test. The default is the best GPU.",
		RunE: func(_ *cobra.Command, args []string) error {
			d, err := opencl.Find(append(args, "")[0])
			if err != nil {
				return err
			}
			fmt.Println("gompbench", version.String())
			return opencl.Diagnose(os.Stdout, d)
		},
	}
}
