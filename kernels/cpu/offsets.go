package cpu

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// readOffsets joins the planes of a Planes block into offsets of two bytes.
func (d *decoder) readOffsets() ([]byte, error) {
	p := &d.planes.planes
	high, near, far := p[layout.HighPlane], p[layout.NearPlane], p[layout.FarPlane]
	n := len(high)
	offsets, whole := resize(&d.offsets, 2*n), n&^(vector-1)
	used := d.isa.joinOffsets(offsets, high[:whole], near[:n], far[:n])
	if used+joinOffsets(offsets[2*whole:], high[whole:], near[used:n], far[whole-used:n]) != len(near) {
		return nil, layout.ErrNear
	}
	return offsets, nil
}

// joinOffsets pairs each high byte with its low byte: the next of near if the high byte is 0, and otherwise
// the next of far. It returns how many it took from near.
func joinOffsets(dst, high, near, far []byte) (usedNear int) {
	for i, h := range high {
		isNear := byte((uint(h) - 1) >> 8)
		dst[2*i], dst[2*i+1] = near[usedNear]&isNear|far[i-usedNear]&^isNear, h
		usedNear += int(isNear & 1)
	}
	return usedNear
}

// readWideOffsets joins the planes of a Wide block into offsets of four bytes.
func (d *decoder) readWideOffsets() ([]byte, error) {
	p := &d.planes.planes
	classes, near, far, middle := p[layout.HighPlane], p[layout.NearPlane], p[layout.FarPlane], p[layout.MiddlePlane]
	n := len(classes)
	all, whole := resize(&d.offsets, vector+4*n), n&^(vector-1)
	offsets := all[vector:]
	nNear, nFar, nMiddle := d.isa.joinWide(offsets, classes[:whole], near[:n], far[:n], middle[:n])
	moreNear, moreFar, moreMiddle := joinWide(
		offsets[4*whole:], classes[whole:], near[nNear:n], far[nFar:n], middle[nMiddle:n])
	if nNear+moreNear != len(near) || nFar+moreFar != len(far) || nMiddle+moreMiddle != len(middle) {
		return nil, layout.ErrNear
	}
	if len(near)+len(far) < n {
		clear(all[:vector]) // a repeat from before the block is offset 0, which is invalid
		d.isa.repeatOffsets(all[:vector+4*whole])
		repeatOffsets(all[4*whole:])
	}
	return offsets, nil
}

// joinWide builds a four-byte offset from each class and the next bytes of the planes that the class needs
// (see layout.FirstLong). It returns how many bytes it took from each plane. For a repeated offset it sets
// only the top byte, to the number of sequences back, which repeatOffsets then resolves.
func joinWide(dst, classes, near, far, middle []byte) (usedNear, usedFar, usedMiddle int) {
	for i, class := range classes {
		c := uint32(class)
		isNear, isShort, isNew := (c-1)>>31, (c-layout.FirstLong)>>31, (c-layout.FirstRepeat)>>31
		isFar, isLong := isNew-isNear, isNew-isShort
		low := uint32(near[usedNear])&-isNear | uint32(far[usedFar])&-isFar
		long := (1+c-layout.FirstLong)<<16 + uint32(int8(middle[usedMiddle]))<<8
		back := (1 + c - layout.FirstRepeat) << 24
		binary.LittleEndian.PutUint32(dst[4*i:], low|c<<8&-isShort|long&-isLong|back&(isNew-1))
		usedNear, usedFar, usedMiddle = usedNear+int(isNear), usedFar+int(isFar), usedMiddle+int(isLong)
	}
	return usedNear, usedFar, usedMiddle
}

// repeatOffsets replaces each repeat with the offset that it refers to. The first vector of offsets must be
// resolved already. An ordinary offset has a top byte of 0, and so is copied onto itself.
func repeatOffsets(offsets []byte) {
	for i := vector; i+4 <= len(offsets); i += 4 {
		binary.LittleEndian.PutUint32(offsets[i:], binary.LittleEndian.Uint32(offsets[i-4*int(offsets[i+3]):]))
	}
}
