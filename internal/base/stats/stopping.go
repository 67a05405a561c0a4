package stats

// A run that stops at its first tight interval stops when its samples happen to agree, and that
// interval is too narrow. Three things guard against it: the looks are few, a run takes a least
// number of processes, and two looks in a row must pass.
const (
	leastProcesses = 20
	passesInARow   = 2
)

// NextLook returns the number of processes at which to look at the intervals next, after a look
// at this number. The number grows by about half each time.
func NextLook(processes int) int { return processes + max(processes/2, 2) }

// A Stopper decides when one timing has enough samples. The zero value is ready for the first look.
type Stopper struct {
	// Confirm distrusts even the first look. Without it, a goal that the planned samples meet is
	// accepted at once, as it would be in a run that could not go on.
	Confirm bool

	looks, passes int
	done          bool
}

// Done takes the outcome of a look after so many processes, and reports whether sampling may stop.
func (s *Stopper) Done(processes int, met bool) bool {
	s.looks++
	if !met {
		s.passes, s.done = 0, false
		return false
	}
	s.passes++
	asPlanned := s.looks == 1 && !s.Confirm
	confirmed := s.passes >= passesInARow && processes >= leastProcesses
	s.done = s.done || asPlanned || confirmed
	return s.done
}
