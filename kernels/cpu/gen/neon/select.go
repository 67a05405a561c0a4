package main

// prefixSum gives each element of v, of size bytes, the sum over itself and those before it.
func prefixSum(v, zero vec, size int) {
	defer scope()()
	moved, add := newVec(), b16
	if size == 2 {
		add = h8
	}
	for distance := size; distance < vectorSize; distance *= 2 {
		b16("VEXT", vectorSize-distance, v, zero, moved)
		add("VADD", moved, v, v)
	}
}

// A filler replaces chosen bytes of a vector with the next bytes of a stream.
type filler struct{ zero, allSet vec }

func newFiller() filler { return filler{everyByte(0), everyByte(255)} }

// running returns minus the number of chosen bytes up to each place. A mask is -1 where chosen.
func (f filler) running(mask vec) vec {
	v := newVec()
	b16("VMOV", mask, v)
	prefixSum(v, f.zero, 1)
	return v
}

// fill reads a vector from the stream, and advances it by what it uses.
func (f filler) fill(v, mask vec, stream reg) {
	defer scope()()
	f.fillBy(v, mask, f.running(mask), stream)
}

// fillBy is fill with the running count given, which it overwrites. It returns minus the count.
func (f filler) fillBy(v, mask, running vec, stream reg) reg {
	count, bytes := newReg(), newVec()
	op("FMOVQ", at(stream, 0), bytes)
	op("VMOV", running.as("B[15]"), count)
	op("MOVB", count, count)
	op("SUB", count, stream)
	// Inverted, the count is an index where chosen, and 0 becomes one that TBX passes over.
	b16("VAND", mask, running, running)
	b16("VEOR", f.allSet, running, running)
	b16("VTBX", running, list{bytes}, v)
	return count
}
