package gompresso

// A pipeline works on jobs in parallel and hands them back in order. It has a fixed
// ring of jobs, which bounds its memory, and a goroutine lives only as long as its
// job, so an idle or forgotten pipeline has none.
type pipeline[Job, Worker any] struct {
	work    func(*Job, *Worker)
	workers chan *Worker // the idle ones
	ring    []*slot[Job]
	first   int // the oldest job that has not been handed back
	busy    int
}

type slot[Job any] struct {
	job  Job
	run  func()
	done chan struct{}
}

// inFlight bounds the uncompressed bytes that a pipeline holds, unless two blocks are more.
const inFlight = 48 << 20

func newPipeline[Job, Worker any](threads int, work func(*Job, *Worker)) *pipeline[Job, Worker] {
	p := &pipeline[Job, Worker]{work: work, workers: make(chan *Worker, threads), ring: make([]*slot[Job], 2*threads)}
	if threads == 1 {
		p.ring = p.ring[:1:1] // and jobs run on the caller's thread
	}
	for range threads {
		p.workers <- new(Worker)
	}
	return p
}

// fit shrinks the ring of an empty pipeline to what inFlight allows for blocks of
// this size, or grows it back.
func (p *pipeline[Job, Worker]) fit(blockSize int) {
	slots := min(max(inFlight/blockSize, 2), cap(p.ring))
	clear(p.ring[min(slots, len(p.ring)):])
	p.ring, p.first = p.ring[:slots], 0
	for range cap(p.workers) - len(p.workers) {
		p.workers <- new(Worker)
	}
	for len(p.workers) > slots {
		<-p.workers
	}
}

func (p *pipeline[Job, Worker]) full() bool { return p.busy == len(p.ring) }

// vacant returns the job that start will start. The pipeline must not be full.
func (p *pipeline[Job, Worker]) vacant() *Job { return &p.vacantSlot().job }

func (p *pipeline[Job, Worker]) vacantSlot() *slot[Job] {
	i := (p.first + p.busy) % len(p.ring)
	if p.ring[i] == nil {
		s := &slot[Job]{done: make(chan struct{}, 1)}
		s.run = func() {
			w := <-p.workers
			p.work(&s.job, w)
			p.workers <- w
			s.done <- struct{}{}
		}
		p.ring[i] = s
	}
	return p.ring[i]
}

func (p *pipeline[Job, Worker]) start() {
	s := p.vacantSlot()
	p.busy++
	if len(p.ring) == 1 {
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
	return &s.job
}

// drain waits for all jobs and drops them.
func (p *pipeline[Job, Worker]) drain() {
	for p.busy > 0 {
		p.oldest()
	}
}
