package meters

import (
	"cmp"
	"time"
)

// poll calls step at the start, at each interval and at the end of a stretch, and adds up
// the joules that it returns after the first time.
func poll(interval time.Duration, step func() (joules float64, err error)) (stop func() (float64, error)) {
	_, err := step()
	var total float64
	add := func() {
		joules, stepErr := step()
		total, err = total+joules, cmp.Or(err, stepErr)
	}
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		for ticks := time.Tick(interval); ; {
			select {
			case <-ticks:
				add()
			case <-quit:
				return
			}
		}
	}()
	return func() (float64, error) {
		close(quit)
		<-done
		add()
		return total, err
	}
}
