package gompresso

import "sync"

// A pipeline works on jobs in parallel and hands them back in order. It has a fixed
// ring of jobs, which bounds its memory, and a goroutine lives only as long as its
// job, so an idle or forgotten pipeline has none.
type pipeline[Job, Worker any] struct {
	work    func(*Job, *Worker)
	threads chan struct{} // holds a token for each job that is being worked on
	ring    []*slot[Job]
	first   int // the oldest job that has not been handed back
	busy    int

	mu   sync.Mutex
	idle []*Worker // made when needed; the one last used is used next
}

type slot[Job any] struct {
	job  Job
	run  func()
	done chan struct{}
}

// inFlight bounds the uncompressed bytes that a pipeline holds, unless two blocks are more.
const inFlight = 48 << 20

func newPipeline[Job, Worker any](threads int, work func(*Job, *Worker)) *pipeline[Job, Worker] {
	p := &pipeline[Job, Worker]{work: work, threads: make(chan struct{}, threads), ring: make([]*slot[Job], 2*threads)}
	if threads == 1 {
		p.ring = p.ring[:1:1] // and jobs run on the caller's thread
	}
	return p
}

// fit shrinks the ring of an empty pipeline to what inFlight allows for blocks of
// this size, or grows it back.
func (p *pipeline[Job, Worker]) fit(blockSize int) {
	slots := min(max(inFlight/blockSize, 2), cap(p.ring))
	clear(p.ring[min(slots, len(p.ring)):])
	p.ring, p.first = p.ring[:slots], 0
	kept := min(slots, len(p.idle))
	clear(p.idle[kept:])
	p.idle = p.idle[:kept]
}

// hire waits for a thread, and returns a worker for it.
func (p *pipeline[Job, Worker]) hire() *Worker {
	p.threads <- struct{}{}
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return new(Worker)
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return w
}

func (p *pipeline[Job, Worker]) dismiss(w *Worker) {
	p.mu.Lock()
	p.idle = append(p.idle, w)
	p.mu.Unlock()
	<-p.threads
}

func (p *pipeline[Job, Worker]) full() bool { return p.busy == len(p.ring) }

// vacant returns the job that start will start. The pipeline must not be full.
func (p *pipeline[Job, Worker]) vacant() *Job { return &p.vacantSlot().job }

func (p *pipeline[Job, Worker]) vacantSlot() *slot[Job] {
	i := (p.first + p.busy) % len(p.ring)
	if p.ring[i] == nil {
		s := &slot[Job]{done: make(chan struct{}, 1)}
		s.run = func() {
			w := p.hire()
			p.work(&s.job, w)
			p.dismiss(w)
			s.done <- struct{}{}
		}
		p.ring[i] = s
	}
	return p.ring[i]
}

// start starts the vacant job. If it is the only one, and the last for now, it runs on the caller's thread.
func (p *pipeline[Job, Worker]) start(last bool) {
	s := p.vacantSlot()
	p.busy++
	if len(p.ring) == 1 || last && p.busy == 1 {
		s.run()
	} else {
		go s.run()
	}
}

// oldest waits for the oldest job and returns it. It stays valid until the next call of vacant.
func (p *pipeline[Job, Worker]) oldest() *Job {
	s := p.ring[p.first]
	<-s.done
	p.first, p.busy = (p.first+1)%len(p.ring), p.busy-1
	if p.busy == 0 {
		p.first = 0 // so that small inputs need the buffers of only one job
	}
	return &s.job
}

// drain waits for all jobs and drops them.
func (p *pipeline[Job, Worker]) drain() {
	for p.busy > 0 {
		p.oldest()
	}
}
