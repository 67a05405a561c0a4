package opencl

import (
	"unsafe"

	"github.com/gompbench/gompbench/kernels/opencl/internal/cl"
)

// A session owns the device memory of one piece of work. After its first failure its methods do nothing, so a caller
// can make a series of calls and check err once at the end.
type session struct {
	backend *Backend
	buffers []cl.Handle
	mapped  map[cl.Handle]*byte
	err     error
}

func (b *Backend) newSession() *session {
	return &session{backend: b, mapped: map[cl.Handle]*byte{}}
}

// do makes an OpenCL call, unless an earlier one has failed. doing describes it for the error message.
func (s *session) do(doing string, call func() int32) {
	if s.err == nil {
		s.err = cl.Check(doing, call())
	}
}

func (s *session) allocate(flags uint64, size int) cl.Handle {
	if s.err != nil {
		return 0
	}
	var status int32
	buffer := cl.CreateBuffer(s.backend.context, flags, uintptr(max(size, 1)), 0, &status)
	switch status {
	case 0:
		s.buffers = append(s.buffers, buffer)
	case cl.OutOfResources: // here it cannot be about a kernel
		s.err = cl.OutOfMemory("allocating a buffer", status)
	default:
		s.err = cl.Check("allocating a buffer", status)
	}
	return buffer
}

// buffer returns device memory.
func (s *session) buffer(size int) cl.Handle { return s.allocate(cl.ReadWrite, size) }

// pinned returns host memory that the device can transfer directly, or nil after a failure.
func (s *session) pinned(size int) (host []byte) {
	buffer := s.allocate(cl.ReadWrite|cl.AllocHostPointer, size)
	s.do("pinning memory", func() (status int32) {
		const blocking = 1
		queue, length := s.backend.queues[0], uintptr(max(size, 1))
		p := cl.EnqueueMap(queue, buffer, blocking, cl.MapReadWrite, 0, length, 0, 0, 0, &status)
		if status == 0 {
			s.mapped[buffer], host = p, unsafe.Slice(p, size)
		}
		return status
	})
	return host
}

// write and read start a transfer of pinned memory, and do not wait for it.
func (s *session) write(queue, buffer cl.Handle, from []byte) {
	if len(from) > 0 {
		s.do("copying to the device", func() int32 {
			return cl.EnqueueWrite(queue, buffer, 0, 0, uintptr(len(from)), &from[0], 0, 0, 0)
		})
	}
}

func (s *session) read(queue, buffer cl.Handle, to []byte) {
	if len(to) > 0 {
		s.do("copying from the device", func() int32 {
			return cl.EnqueueRead(queue, buffer, 0, 0, uintptr(len(to)), &to[0], 0, 0, 0)
		})
	}
}

// scramble overwrites a buffer, so that what it held before cannot be mistaken for the output of a kernel.
func (s *session) scramble(queue, buffer cl.Handle, size int) {
	pattern := byte(0xa5)
	s.do("clearing a buffer", func() int32 {
		return cl.EnqueueFill(queue, buffer, &pattern, 1, 0, uintptr(max(size, 1)), 0, 0, 0)
	})
}

// localBytes is a kernel argument that asks for this many bytes of local memory.
type localBytes int

// launch starts a kernel on the given number of blocks. Each argument is a buffer, a uint32 or a localBytes.
func (s *session) launch(queue cl.Handle, k kernel, blocks int, args ...any) {
	for i, arg := range args {
		s.do("setting up "+k.name, func() int32 {
			switch v := arg.(type) {
			case localBytes:
				return cl.SetKernelArg(k.id, uint32(i), uintptr(v), nil)
			case uint32:
				return cl.SetKernelArg(k.id, uint32(i), unsafe.Sizeof(v), unsafe.Pointer(&v))
			}
			buffer := arg.(cl.Handle)
			return cl.SetKernelArg(k.id, uint32(i), unsafe.Sizeof(buffer), unsafe.Pointer(&buffer))
		})
	}
	s.relaunch(queue, k, blocks)
}

// relaunch starts a kernel with the arguments that it last had.
func (s *session) relaunch(queue cl.Handle, k kernel, blocks int) {
	local := uintptr(k.lanes)
	global := local * uintptr((blocks+k.blocks-1)/k.blocks)
	s.do("starting "+k.name, func() int32 { return cl.EnqueueKernel(queue, k.id, 1, nil, &global, &local, 0, 0, 0) })
}

func (s *session) wait(queue cl.Handle) {
	s.do("running the kernels", func() int32 { return cl.Drain(queue) })
}

// finish waits for all the queues.
func (s *session) finish() {
	for _, queue := range s.backend.queues {
		s.wait(queue)
	}
}

// release frees the memory once nothing uses it, even after a failure.
func (s *session) release() {
	queues := s.backend.queues
	for _, queue := range queues {
		cl.Drain(queue)
	}
	for buffer, p := range s.mapped {
		cl.EnqueueUnmap(queues[0], buffer, p, 0, 0, 0)
	}
	cl.Finish(queues[0])
	for _, buffer := range s.buffers {
		cl.ReleaseBuffer(buffer)
	}
}
