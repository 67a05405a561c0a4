package opencl

import (
	"sync"
	"time"
)

// A gatherer joins the requests of concurrent callers into batches, because a GPU is efficient only with many blocks at
// once. The first caller of a batch waits for the previous batch to end and for requests to stop arriving. It then
// serves the whole batch, while the other callers wait.
type gatherer[Request any] struct {
	mu      sync.Mutex
	waiting *gathering[Request]
	turn    sync.Mutex // held while a batch is served
}

// A gathering is one batch of requests. served is closed when all of them have been served.
type gathering[Request any] struct {
	requests []Request
	served   chan struct{}
}

// gatherDelay is how long a batch waits for one more request.
const gatherDelay = 2 * time.Millisecond

// join returns once the request has been served, by this caller's serve or by another's.
func (g *gatherer[Request]) join(r Request, serve func([]Request)) {
	g.mu.Lock()
	first := g.waiting == nil
	if first {
		g.waiting = &gathering[Request]{served: make(chan struct{})}
	}
	own := g.waiting
	own.requests = append(own.requests, r)
	g.mu.Unlock()
	if !first {
		<-own.served
		return
	}
	defer close(own.served)
	g.turn.Lock()
	defer g.turn.Unlock()
	for seen := 0; !g.closeIfIdle(&seen); {
		time.Sleep(gatherDelay)
	}
	serve(own.requests)
}

// closeIfIdle closes the waiting batch if it still has only the seen number of requests. Otherwise it updates seen.
func (g *gatherer[Request]) closeIfIdle(seen *int) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if n := len(g.waiting.requests); n > *seen {
		*seen = n
		return false
	}
	g.waiting = nil
	return true
}
