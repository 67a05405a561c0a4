// Package devicerules holds the rules for a codec that runs on a device. The harness and the conformance
// kit both apply them, so that a codec which passes the kit is not refused by the harness.
package devicerules

import (
	"errors"
	"fmt"
	"time"
)

// A Declaration holds what a codec says about its device, and which interfaces its contexts implement.
type Declaration struct {
	Device, DeviceType           string
	CompressesOnDevice           bool
	IsBatcher, IsBatchCompressor bool
}

// Check fails if the traits and the interfaces disagree, because the results would then be mislabelled.
func (d Declaration) Check() error {
	switch {
	case d.IsBatcher && d.Device == "":
		return errors.New("it is a Batcher but names no device, and so would pass for a codec on the CPU; " +
			"set Traits.Device and Traits.DeviceType in Describe")
	case d.Device != "" && !d.IsBatcher:
		return fmt.Errorf("it names the device %q but is not a Batcher, and so would be timed on the host; "+
			"give it DecompressAll and Link, or leave Traits.Device empty", d.Device)
	case d.Device != "" && d.DeviceType != "gpu" && d.DeviceType != "cpu" && d.DeviceType != "other":
		return fmt.Errorf(`its Traits.DeviceType is %q; set it to "gpu", "cpu" or "other"`, d.DeviceType)
	case d.CompressesOnDevice && !d.IsBatchCompressor:
		return errors.New("it sets Traits.CompressesOnDevice but is not a BatchCompressor; give it CompressAll")
	}
	return nil
}

// CheckTime fails if the time that a codec reported is not positive, or is longer than its call took.
// It allows 1% and a millisecond, because a device has its own clock and the host's may be coarse.
func CheckTime(reported, took time.Duration) error {
	if reported <= 0 || reported > took+took/100+time.Millisecond {
		return fmt.Errorf("it reported the impossible time %v for a call that took %v; "+
			"the time must be positive and no longer than the call", reported, took)
	}
	return nil
}

// CheckLengths fails if the length of a compressed block does not fit its buffer.
func CheckLengths(buffers [][]byte, lengths []int) error {
	for i, buffer := range buffers {
		if lengths[i] < 0 || lengths[i] > len(buffer) {
			return fmt.Errorf("compressing block %d: it returned the length %d for a buffer of %d",
				i, lengths[i], len(buffer))
		}
	}
	return nil
}
