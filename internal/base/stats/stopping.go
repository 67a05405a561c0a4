package stats

// With --precision, a run pauses now and then to look at its intervals, and stops once they are narrow
// enough. Stopping at the first narrow interval would favour samples that happen to agree, and make the
// interval too narrow. Three things guard against that: the looks are few, a run needs a minimum number
// of processes, and two looks in a row must pass.
const (
	minProcesses = 20
	looksInARow  = 2
)

// NextLook returns the number of processes at which to look at the intervals next, after a look
// at this number. The number grows by about half each time.
func NextLook(processes int) int { return processes + max(processes/2, 2) }

// A Stopper decides when one timing has enough samples. The zero value is ready for the first look.
type Stopper struct {
	// Confirm applies the guards to the first look too. Without it, a run whose planned samples
	// already meet the goal stops at once, as a run of fixed length would.
	Confirm bool

	looks, metInARow int
	done             bool
}

// Done records whether the goal was met after this many processes, and reports whether sampling may stop.
func (s *Stopper) Done(processes int, met bool) bool {
	s.looks++
	if !met {
		s.metInARow, s.done = 0, false
		return false
	}
	s.metInARow++
	asPlanned := s.looks == 1 && !s.Confirm
	confirmed := s.metInARow >= looksInARow && processes >= minProcesses
	s.done = s.done || asPlanned || confirmed
	return s.done
}
