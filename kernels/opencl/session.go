package opencl

import (
	"cmp"
	"unsafe"
)

// A session owns the memory of one piece of work. After its first failure its calls do
// nothing, so that the work is written without checks and err is read at the end.
type session struct {
	backend *Backend
	buffers []handle
	mapped  map[handle]*byte
	err     error
}

func (b *Backend) newSession() *session { return &session{backend: b, mapped: map[handle]*byte{}} }

func (s *session) do(doing string, call func() int32) {
	if s.err == nil {
		s.err = check(doing, call())
	}
}

func (s *session) allocate(flags uint64, size int) handle {
	if s.err != nil {
		return 0
	}
	var status int32
	buffer := cl.createBuffer(s.backend.context, flags, uintptr(max(size, 1)), 0, &status)
	switch status {
	case 0:
		s.buffers = append(s.buffers, buffer)
	case clOutOfResources: // here it cannot be about a kernel
		s.err = outOfMemory("allocating", status)
	default:
		s.err = check("allocating", status)
	}
	return buffer
}

// buffer returns device memory.
func (s *session) buffer(size int) handle { return s.allocate(clReadWrite, size) }

// pinned returns host memory that the device can transfer directly, or nil after a failure.
func (s *session) pinned(size int) (host []byte) {
	buffer := s.allocate(clReadWrite|clAllocHostPointer, size)
	s.do("pinning memory", func() (status int32) {
		if p := cl.enqueueMap(s.backend.queues[0], buffer, 1, clMapReadWrite, 0, uintptr(max(size, 1)), 0, 0, 0, &status); status == 0 {
			s.mapped[buffer], host = p, unsafe.Slice(p, size)
		}
		return status
	})
	return host
}

// write and read start a transfer of pinned memory, and do not wait for it.
func (s *session) write(queue, buffer handle, from []byte) {
	if len(from) > 0 {
		s.do("copying to the device", func() int32 { return cl.enqueueWrite(queue, buffer, 0, 0, uintptr(len(from)), &from[0], 0, 0, 0) })
	}
}

func (s *session) read(queue, buffer handle, to []byte) {
	if len(to) > 0 {
		s.do("copying from the device", func() int32 { return cl.enqueueRead(queue, buffer, 0, 0, uintptr(len(to)), &to[0], 0, 0, 0) })
	}
}

// scramble overwrites a buffer, so that a kernel that writes nothing cannot pass.
func (s *session) scramble(queue, buffer handle, size int) {
	pattern := byte(0xa5)
	s.do("clearing a buffer", func() int32 { return cl.enqueueFill(queue, buffer, &pattern, 1, 0, uintptr(max(size, 1)), 0, 0, 0) })
}

// localBytes is a kernel's argument of local memory.
type localBytes int

// launch starts a kernel on so many blocks. Each argument is a buffer, a uint32 or a localBytes.
func (s *session) launch(queue handle, k kernel, blocks int, args ...any) {
	for i, arg := range args {
		s.do("setting up "+k.name, func() int32 {
			switch v := arg.(type) {
			case localBytes:
				return cl.setKernelArg(k.id, uint32(i), uintptr(v), nil)
			case uint32:
				return cl.setKernelArg(k.id, uint32(i), unsafe.Sizeof(v), unsafe.Pointer(&v))
			}
			buffer := arg.(handle)
			return cl.setKernelArg(k.id, uint32(i), unsafe.Sizeof(buffer), unsafe.Pointer(&buffer))
		})
	}
	s.relaunch(queue, k, blocks)
}

// relaunch starts a kernel with the arguments that it last had.
func (s *session) relaunch(queue handle, k kernel, blocks int) {
	local := uintptr(k.lanes)
	global := local * uintptr((blocks+k.blocks-1)/k.blocks)
	s.do("starting "+k.name, func() int32 { return cl.enqueueKernel(queue, k.id, 1, nil, &global, &local, 0, 0, 0) })
}

func (s *session) wait(queue handle) {
	s.do("running the kernels", func() int32 { return drain(queue) })
}

// drain waits for all that is in a queue. In rusticl 22 clFinish waits only for what has not been
// flushed, so it is given one more command, which comes after the rest.
func drain(queue handle) int32 { return cmp.Or(cl.enqueueMarker(queue, 0, 0, 0), cl.finish(queue)) }

func (s *session) finish() {
	for _, queue := range s.backend.queues {
		s.wait(queue)
	}
}

// release frees the memory once nothing uses it, even after a failure.
func (s *session) release() {
	queues := s.backend.queues
	for _, queue := range queues {
		drain(queue)
	}
	for buffer, p := range s.mapped {
		cl.enqueueUnmap(queues[0], buffer, p, 0, 0, 0)
	}
	cl.finish(queues[0])
	for _, buffer := range s.buffers {
		cl.releaseBuffer(buffer)
	}
}
