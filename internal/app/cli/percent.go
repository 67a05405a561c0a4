package cli

import "github.com/gompbench/gompbench/internal/base/percent"

// A percentFlag is a flag that is typed as a percentage and holds a fraction. It is 0 until it is set.
type percentFlag float64

func (p *percentFlag) Set(text string) error {
	fraction, err := percent.Parse(text)
	if err != nil {
		return err
	}
	*p = percentFlag(fraction)
	return nil
}

func (p *percentFlag) String() string {
	if *p == 0 {
		return ""
	}
	return percent.Format(float64(*p))
}

func (*percentFlag) Type() string { return "percent" }
