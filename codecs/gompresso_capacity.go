package codecs

// Capacity returns how many blocks the device can work on at once, and about how many bytes of
// output it has room for at once. The harness uses both to give a GPU enough to do.
func (c deviceCodec) Capacity() (width int, bytes int64, err error) {
	if err := c.open(); err != nil {
		return 0, 0, err
	}
	device, err := FindDevice(c.spec.Value("device"))
	if err != nil {
		return 0, 0, err
	}
	memory := device.Memory / 2
	if limit := int64(c.spec.Int("memory")); limit > 0 {
		memory = min(limit, device.Memory)
	}
	batches := int64(3) // one arrives, one is decoded and one leaves
	if c.spec.traits.Params["transfer"] == "none" {
		batches = 1
	}
	// The back end gives the output a quarter of its memory, in buffers of at most 3 GiB. A fifth is
	// taken off that, so that padding or scratch memory does not push a few blocks into a further batch.
	return c.device.Width(), min(memory/4, batches*min(device.MaxAllocation, 3<<30)) / 5 * 4, nil
}
