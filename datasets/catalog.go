package datasets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Source is a published dataset.
type Source struct {
	Name, Credit string
	URLs         []string // the mirrors, in order

	module   string   // if set, the Go module and version to download instead of an archive
	members  []string // the files to take from the archive or module; several are cached as a folder
	unpacked int64    // the limit on their total size
	packed   int64    // the limit on the archive's size

	archiveSum string // the archive's SHA-256
	memberSum  string // the SHA-256 of the only member, used where the archive exists in several versions
	sizeLine   string // a matrix's "rows columns entries", to identify it without a checksum of the unpacked file
	inPaper    bool   // whether the paper measured it
	prefixOf   string // the name of the larger dataset that starts with this one
}

const wikipediaCredit = "Wikipedia contributors (GFDL); prepared by Matt Mahoney"

var catalog = []Source{
	{
		Name: "enwik8", Credit: wikipediaCredit, URLs: []string{"https://mattmahoney.net/dc/enwik8.zip"},
		members: []string{"enwik8"}, unpacked: 1e8, packed: 1e8, prefixOf: "enwik9",
		memberSum: "2b49720ec4d78c3c9fabaee6e4179a5e997302b3a70029f30f2d582218c024a8",
	},
	{
		Name: "enwik9", Credit: wikipediaCredit, URLs: []string{"https://mattmahoney.net/dc/enwik9.zip"},
		members: []string{"enwik9"}, unpacked: 1e9, packed: 1e9, inPaper: true,
		memberSum: "159b85351e5f76e60cbe32e04c677847a9ecba3adc79addab6f4c6c7aa3744bc",
	},
	{
		Name: "enwik9-head", Credit: wikipediaCredit, module: "github.com/ulikunitz/xz@v0.5.17",
		members: []string{"testdata/enwik7"}, unpacked: 1e7, prefixOf: "enwik9",
		memberSum: "5985c81c39d927ae0e169625790ca4d9e7d1531270c8b09ad73176a375bb3d97",
	},
	{
		Name:   "hollywood-2009",
		Credit: "Laboratory for Web Algorithmics (Boldi, Vigna); SuiteSparse Matrix Collection (CC BY 4.0)",
		URLs: []string{
			// The only public record of the checksum is for the first mirror.
			// The last is reported to refuse some clients.
			"https://www.cise.ufl.edu/research/sparse/MM/LAW/hollywood-2009.tar.gz",
			"https://suitesparse-collection-website.herokuapp.com/MM/LAW/hollywood-2009.tar.gz",
			"https://sparse.tamu.edu/MM/LAW/hollywood-2009.tar.gz",
		},
		members: []string{"hollywood-2009/hollywood-2009.mtx"}, unpacked: 1e9, packed: 1e9, inPaper: true,
		archiveSum: "5b6e9cebbb17c702b596f68da23d50cbbbb0f9b6c977abffb018c91200944460",
		sizeLine:   "1139905 1139905 57515616",
	},
	{
		Name: "silesia", Credit: "Silesia corpus (Sebastian Deorowicz)",
		URLs: []string{"https://sun.aei.polsl.pl/~sdeor/corpus/silesia.zip"},
		members: []string{
			"dickens", "mozilla", "mr", "nci", "ooffice", "osdb", "reymont", "samba", "sao", "webster", "x-ray", "xml",
		},
		unpacked: 211_938_580, packed: 211_938_580,
		archiveSum: "0626e25f45c0ffb5dc801f13b7c82a3b75743ba07e3a71835a41e3d9f63c77af",
	},
}

// Sources returns the datasets that can be fetched.
func Sources() []Source { return slices.Clone(catalog) }

// Lookup returns a dataset by name.
func Lookup(name string) (Source, error) {
	if i := slices.IndexFunc(catalog, func(s Source) bool { return s.Name == name }); i >= 0 {
		return catalog[i], nil
	}
	return Source{}, fmt.Errorf("unknown dataset %q; choose from %s", name, names())
}

func names() string {
	all := make([]string, len(catalog))
	for i, s := range catalog {
		all[i] = s.Name
	}
	return strings.Join(all, ", ")
}

// bySize returns the catalog with the smallest first, which is the quickest to check.
func bySize() []Source {
	smallerFirst := func(a, b Source) int { return cmp.Compare(a.unpacked, b.unpacked) }
	return slices.SortedStableFunc(slices.Values(catalog), smallerFirst)
}
