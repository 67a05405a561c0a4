package experiments

import (
	"slices"

	"github.com/gompbench/gompbench/codecs"
	"github.com/gompbench/gompbench/internal/base/paper"
	"github.com/gompbench/gompbench/internal/base/spectext"
)

var codecSweep = Sweep{
	Flag: "codecs",
	Help: "SPECs to compare with Gompresso (default: the baselines, and every added codec)",
}

const fastBytePreset, fastBitPreset = fastByte + ":preset=fast", fastBit + ":preset=fast"

// allCodecs returns the SPECs of Figures 13 and 14: Gompresso with both presets, and the other codecs.
func (e setting) allCodecs(others []string, transfers ...string) ([]string, error) {
	specs := slices.Concat(
		e.everywhere(paperBit, transfers...),
		e.everywhere(paperByte, transfers...),
		e.everywhere(fastBitPreset, "inout"),
		e.everywhere(fastBytePreset, "inout"),
		byWarp(e.onDevice(paperByte, transfers[0])),
	)
	if len(others) == 0 {
		others = slices.Concat([]string{"baselines"}, e.Available(added()...))
	}
	expanded, err := e.Expand(others)
	for _, s := range expanded {
		specs = append(specs, underTransfers(s, transfers)...)
	}
	return specs, err
}

// underTransfers returns an added codec on a device under each of the transfer modes that it offers.
// Any other SPEC, and one that chooses its mode, is returned as it is.
func underTransfers(s codecs.Spec, transfers []string) []string {
	const key = "transfer"
	asGiven, params := []string{s.String()}, s.Adapter().Params
	i := slices.IndexFunc(params, func(p codecs.Param) bool { return p.Name == key })
	if i < 0 || !s.Adapter().Added() || s.Traits().Device == "" || spectext.Split(s.String()).Sets(key) {
		return asGiven
	}
	offered := slices.DeleteFunc(slices.Clone(transfers), func(mode string) bool {
		return !slices.Contains(params[i].Choices, mode)
	})
	if len(offered) == 0 {
		return asGiven
	}
	return with(asGiven, key, offered...)
}

func added() (names []string) {
	for _, a := range codecs.All() {
		if a.Added() {
			names = append(names, a.Name)
		}
	}
	return names
}

// withCurves adds more compression levels, so that Figure 13 can draw a curve through them. It does
// so for each codec that runs on the CPU at its default level, except for Gompresso's preset paper.
func withCurves(specs []string) []string {
	for _, text := range slices.Clone(specs) {
		s, err := codecs.Parse(text)
		if err != nil || spectext.Split(text).Sets("level") {
			continue
		}
		if s.Value("preset") != "paper" && s.Traits().Device == "" {
			specs = append(specs, with([]string{text}, "level", paper.CurveLevels[s.Adapter().Name]...)...)
		}
	}
	return specs
}
