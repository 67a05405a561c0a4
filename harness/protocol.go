package harness

import "github.com/gompbench/gompbench/results"

// A worker reads requests from its standard input. It marks its replies, for a codec may
// print to the same stream.
const (
	workerVariable = "GOMPBENCH_WORKER"
	replyMark      = "\x00gompbench "
)

// emulatorVariable names a program that runs this one, which is built for another processor.
const emulatorVariable = "GOMPBENCH_EMULATOR"

type op int

const (
	opOpen   op = iota
	opLink      // measure the link to the device
	opYield     // let go of the device
	opSave      // compress the input to the stream's file
	opCount     // decompress on the simulated warp
	opWatch     // look for threads of the codec's own
	opReady     // load and warm the buffers, and scramble the output
	opRun       // the timed work
	opVerify    // check what it wrote
	opCheck     // run a check of the conformance kit
)

type direction int

const (
	compressing direction = iota
	decompressing
)

type setup struct {
	Spec          string
	Plugins       []string
	Input, Stream string // paths
	Size          int64
	Threads       int
	Lean          bool // hold no buffer between samples
}

type request struct {
	Op        op
	Setup     *setup
	Direction direction
	Passes    int
	AllCores  bool
	Check     string
}

type reply struct {
	Working bool // not the reply yet, but a sign that blocks are getting done
	Err     string
	Busy    bool // the error is that another process holds the device

	Identity                   string
	HiddenThreads              bool
	Size, PeakMemory, Resident int64
	Sample                     results.Sample
	Counts                     *results.Counts
	Kernel                     string
	LinkIn, LinkOut            float64
}
