package label

import (
	"testing"

	"github.com/gompbench/gompbench/results"
)

func TestAGPUGetsThePapersWords(t *testing.T) {
	r := results.Record{
		Adapter: "gompresso-byte", Codec: "gompresso-byte:preset=paper:backend=opencl:device=0:transfer=none",
		Params: map[string]string{"preset": "paper", "transfer": "none"},
	}
	for kind, want := range map[string]string{"gpu": "Byte paper, GPU No PCIe", "cpu": "Byte paper, OpenCL CPU"} {
		r.Device = &results.Device{Type: kind}
		if Codec(&r) != want {
			t.Errorf("got %q, want %q", Codec(&r), want)
		}
	}
}
