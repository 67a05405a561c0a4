package gompresso

import "sync"

// A pipeline works on jobs in parallel and hands them back in order. The caller fills the job that nextJob returns,
// calls start, and collects results with oldest. A Worker is the scratch memory that one running job needs.
//
// A pipeline holds a limited number of jobs, which bounds its memory, and makes jobs and workers only when it needs
// them. A goroutine lives only as long as its job, so an idle or forgotten pipeline has none.
type pipeline[Job, Worker any] struct {
	work    func(*Job, *Worker)
	threads chan struct{} // holds a token for each job that is being worked on

	busy, limit int        // how many jobs have been started and not handed back, and how many may be
	first, last *slot[Job] // the queue of those jobs
	filling     *slot[Job] // the job that nextJob has returned
	free        *slot[Job] // a stack, so that small inputs need the buffers of only one job

	mu     sync.Mutex
	idle   []*Worker  // the one last used is used next
	shared *sync.Pool // of the workers that pipelines have released; nil if these cannot be shared
}

type slot[Job any] struct {
	job  Job
	run  func()
	done chan struct{}
	next *slot[Job]
}

// maxBytesInFlight bounds the uncompressed bytes that a pipeline holds, unless two blocks are more.
const maxBytesInFlight = 48 << 20

func newPipeline[Job, Worker any](threads int, work func(*Job, *Worker)) *pipeline[Job, Worker] {
	p := &pipeline[Job, Worker]{work: work, threads: make(chan struct{}, threads), limit: 2 * threads}
	if threads == 1 {
		p.limit = 1 // and jobs run on the caller's thread
	}
	return p
}

// fit lowers the number of jobs to what maxBytesInFlight allows for blocks of this size.
func (p *pipeline[Job, Worker]) fit(blockSize int) {
	p.limit = min(max(maxBytesInFlight/blockSize, 2), p.limit)
}

// acquireWorker waits for a thread, and returns a worker for it.
func (p *pipeline[Job, Worker]) acquireWorker() *Worker {
	p.threads <- struct{}{}
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return takeFrom[Worker](p.shared)
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return w
}

// takeFrom returns a value from the pool, or a new one if the pool is empty or nil.
func takeFrom[T any](pool *sync.Pool) *T {
	if pool != nil {
		if value, ok := pool.Get().(*T); ok {
			return value
		}
	}
	return new(T)
}

func (p *pipeline[Job, Worker]) returnWorker(w *Worker) {
	p.mu.Lock()
	p.idle = append(p.idle, w)
	p.mu.Unlock()
	<-p.threads
}

// release lets other pipelines use the workers, whose tables cost more than a small input does.
// The pipeline must be empty, and can still be used afterwards.
func (p *pipeline[Job, Worker]) release() {
	if p.shared == nil {
		return
	}
	for _, w := range p.idle {
		p.shared.Put(w)
	}
	clear(p.idle)
	p.idle = p.idle[:0]
}

func (p *pipeline[Job, Worker]) full() bool { return p.busy == p.limit }

// nextJob returns a job for the caller to fill in before it calls start. The pipeline must not be full.
func (p *pipeline[Job, Worker]) nextJob() *Job {
	switch {
	case p.filling != nil:
	case p.free != nil:
		p.filling, p.free = p.free, p.free.next
	default:
		s := &slot[Job]{done: make(chan struct{}, 1)}
		s.run = func() {
			w := p.acquireWorker()
			p.work(&s.job, w)
			p.returnWorker(w)
			s.done <- struct{}{}
		}
		p.filling = s
	}
	return &p.filling.job
}

// start runs the job that nextJob returned. If no other job is running and the caller says that this is the last
// for now, it runs on the caller's goroutine.
func (p *pipeline[Job, Worker]) start(last bool) {
	s := p.filling
	p.filling, s.next = nil, nil
	if p.busy == 0 {
		p.first = s
	} else {
		p.last.next = s
	}
	p.last = s
	p.busy++
	if p.limit == 1 || last && p.busy == 1 {
		s.run()
	} else {
		go s.run()
	}
}

// oldest waits for the oldest job and returns it. It stays valid until the next call of nextJob.
func (p *pipeline[Job, Worker]) oldest() *Job {
	s := p.first
	<-s.done
	p.first = s.next
	p.free, s.next = s, p.free
	p.busy--
	return &s.job
}

// oldestEndsBefore waits until the oldest job is done or a value is received from event, and reports whether it was
// the job.
func (p *pipeline[Job, Worker]) oldestEndsBefore(event <-chan struct{}) bool {
	select {
	case <-p.first.done:
		p.first.done <- struct{}{} // for oldest
		return true
	case <-event:
		return false
	}
}

// drain waits for all jobs and drops them.
func (p *pipeline[Job, Worker]) drain() {
	for p.busy > 0 {
		p.oldest()
	}
}
