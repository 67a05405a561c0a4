package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The simulation measures the speed of a codec over that of a baseline, as --precision 3% does.
// All noise is in the logarithm of a speed.
const (
	precision        = 0.03
	plannedProcesses = 5
	maxProcesses     = 45
	roundsPerProcess = 3
	sampleSeconds    = 0.1 // from one codec's sample to the other's
	roundSeconds     = 0.37
	runs             = 2000
)

// A disturbance describes the noise of one codec, or that which is common to both.
type disturbance struct {
	jitter  float64 // the scale of Student's t in each sample
	freedom int     // of that t
	stalls  float64 // the share of samples that are slowed, by 30% on average
	offset  float64 // the deviation of each process
	// The drift is an AR(1) process with this deviation, whose correlation falls to 1/e in driftSeconds.
	drift, driftSeconds float64
	// Slow spells lower the speed by slowdown. They and the gaps between them last a second or more.
	slowdown, slowSeconds, fastSeconds float64
}

type machine struct {
	name                    string
	common, codec, baseline disturbance
}

var (
	sharedHost = disturbance{drift: 0.08, driftSeconds: 5, slowdown: 0.3, slowSeconds: 2, fastSeconds: 6}

	heavyTails = disturbance{jitter: 0.03, freedom: 2, stalls: 0.1}
	offsets    = disturbance{jitter: 0.02, freedom: 3, stalls: 0.1, offset: 0.035}
	drifting   = disturbance{jitter: 0.02, freedom: 3, stalls: 0.1, offset: 0.015, drift: 0.03, driftSeconds: 2}
	switching  = disturbance{
		jitter: 0.02, freedom: 3, stalls: 0.1, offset: 0.015, drift: 0.02, driftSeconds: 2,
		slowdown: math.Ln2, slowSeconds: 2, fastSeconds: 5,
	}
	machines = []machine{
		{"heavy tails", disturbance{}, heavyTails, heavyTails},
		{"process offsets", disturbance{}, offsets, offsets},
		{"drift", sharedHost, drifting, drifting},
		{"both codecs switch", sharedHost, switching, switching},
		{"one codec switches", sharedHost, switching, drifting},
	}
)

// A source draws a disturbance as time passes.
type source struct {
	disturbance
	random                *rand.Rand
	now, level, ofProcess float64
	isSlow                bool
	spellEnd              float64
}

func newSource(d disturbance, random *rand.Rand) *source {
	const longAgo = -60 // so that a run starts at no special point of a spell
	return &source{disturbance: d, random: random, now: longAgo, spellEnd: longAgo}
}

func (s *source) at(now float64) float64 {
	if s.drift > 0 {
		kept := math.Exp((s.now - now) / s.driftSeconds)
		s.level = kept*s.level + math.Sqrt(1-kept*kept)*s.drift*s.random.NormFloat64()
	}
	s.now = now
	for s.slowdown > 0 && s.spellEnd < now {
		s.isSlow = !s.isSlow
		mean := s.fastSeconds
		if s.isSlow {
			mean = s.slowSeconds
		}
		s.spellEnd += 1 + (mean-1)*s.random.ExpFloat64()
	}
	noise := s.level + s.ofProcess
	if s.isSlow {
		noise -= s.slowdown
	}
	if s.jitter > 0 {
		noise += s.jitter * s.studentT()
	}
	if s.random.Float64() < s.stalls {
		noise -= 0.3 * s.random.ExpFloat64()
	}
	return noise
}

func (s *source) studentT() float64 {
	var squares float64
	for range s.freedom {
		squares += math.Pow(s.random.NormFloat64(), 2)
	}
	return s.random.NormFloat64() / math.Sqrt(squares/float64(s.freedom))
}

// run returns the ratio of the two speeds in each round of this many processes.
func (m machine) run(random *rand.Rand, processes int) (ratios []Observation) {
	common, codec, baseline := newSource(m.common, random), newSource(m.codec, random), newSource(m.baseline, random)
	for process := 1; process <= processes; process++ {
		codec.ofProcess = codec.offset * random.NormFloat64()
		baseline.ofProcess = baseline.offset * random.NormFloat64()
		for range roundsPerProcess {
			now := float64(len(ratios)) * roundSeconds
			over := common.at(now) + codec.at(now)
			under := common.at(now+sampleSeconds) + baseline.at(now+sampleSeconds)
			ratios = append(ratios, Observation{Process: process, Value: math.Exp(over - under)})
		}
	}
	return ratios
}

func logarithms(observations []Observation) (logs []float64) {
	for _, o := range observations {
		logs = append(logs, math.Log(o.Value))
	}
	return logs
}

// An outcome is the interval that a rule reports, and the processes that it took.
type outcome struct {
	center, low, high float64
	processes         int
}

func (o outcome) isTight() bool { return max(o.high/o.center-1, 1-o.low/o.center) <= precision }

func after(ratios []Observation, processes int) outcome {
	center, low, high := Batch(ratios[:processes*roundsPerProcess]).Interval()
	return outcome{center, low, high, processes}
}

// stopping is the harness's rule.
func stopping(confirm bool) func([]Observation) outcome {
	return func(ratios []Observation) outcome {
		stopper := Stopper{Confirm: confirm}
		for processes := plannedProcesses; processes < maxProcesses; processes = NextLook(processes) {
			if o := after(ratios, processes); stopper.Done(processes, o.isTight()) {
				return o
			}
		}
		return after(ratios, maxProcesses)
	}
}

// naive takes the samples as independent, and stops at the first tight interval.
func naive(ratios []Observation) (o outcome) {
	logs := logarithms(ratios)
	for processes := plannedProcesses; processes <= maxProcesses; processes++ {
		n := float64(processes * roundsPerProcess)
		sorted := slices.Clone(logs[:int(n)])
		center := median(sorted)             // which sorts them
		rank := int(n/2 - 0.98*math.Sqrt(n)) // the order statistics of a median's 95% interval
		o = outcome{math.Exp(center), math.Exp(sorted[rank]), math.Exp(sorted[len(sorted)-1-rank]), processes}
		if o.isTight() {
			break
		}
	}
	return o
}

// simulate returns the share of runs whose interval holds the truth, and the share that end tight.
func simulate(t *testing.T, name string, rule func([]Observation) outcome, all [][]Observation, truth float64) (
	coverage, tight float64,
) {
	t.Helper()
	var widths []float64
	var processes float64
	for _, ratios := range all {
		o := rule(ratios)
		if o.low <= truth && truth <= o.high {
			coverage += 1.0 / runs
		}
		if o.isTight() {
			tight += 1.0 / runs
		}
		processes += float64(o.processes) / runs
		widths = append(widths, o.high/o.center-1)
	}
	t.Logf("%-12s covers %.1f%%; %.0f%% end tight; mean processes %.0f; median width ±%.1f%%",
		name, 100*coverage, 100*tight, processes, 100*median(widths))
	return coverage, tight
}

func TestIntervalsCoverTheTruthAfterEarlyStopping(t *testing.T) {
	least := 0.95 - 2*math.Sqrt(0.95*0.05/runs) // 95%, less two standard errors of the simulation
	for _, m := range machines {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(2016, 1))
			truth := math.Exp(median(logarithms(m.run(random, 30_000)))) // the median of a very long run
			all := make([][]Observation, runs)
			for i := range all {
				all[i] = m.run(random, maxProcesses)
			}
			confirmed, tight := simulate(t, "confirmed", stopping(true), all, truth)
			unconfirmed, _ := simulate(t, "unconfirmed", stopping(false), all, truth)
			if confirmed < least || unconfirmed < least {
				t.Errorf("the intervals cover %.3f with Confirm and %.3f without", confirmed, unconfirmed)
			}
			if m.codec.slowdown == 0 && tight < 0.1 {
				t.Errorf("only %.3f of the runs reach the precision, so the intervals are needlessly wide", tight)
			}
			if coverage, _ := simulate(t, "naive", naive, all, truth); coverage >= least {
				t.Errorf("even the naive rule covers %.3f, so this noise tests nothing", coverage)
			}
			// Five processes take about 5 seconds, and cannot see drift that lasts nearly as long.
			planned := func(ratios []Observation) outcome { return after(ratios, plannedProcesses) }
			if coverage, _ := simulate(t, "planned", planned, all, truth); m.codec.drift == 0 && coverage < least {
				t.Errorf("the planned processes cover %.3f", coverage)
			}
		})
	}
}
