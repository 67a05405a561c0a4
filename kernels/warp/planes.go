package warp

import "github.com/gompbench/gompbench/kernels/internal/layout"

// readPlanes decodes the planes into the parts of a Byte payload, and reads those.
func (d *Decoder) readPlanes(payload []byte, size int) error {
	p := &d.planes
	if err := p.Parse(payload, size); err != nil {
		return err
	}
	var planes [layout.PlaneCount][]byte
	for i, root := range p.Roots {
		var err error
		if planes[i], err = readPlane(p.Nodes, root); err != nil {
			return err
		}
	}
	var offsets []byte
	for _, high := range planes[layout.HighPlane] {
		low := &planes[layout.FarPlane]
		if high == 0 {
			low = &planes[layout.NearPlane]
		}
		if len(*low) == 0 {
			return layout.ErrNear
		}
		offsets, *low = append(offsets, (*low)[0], high), (*low)[1:]
	}
	return d.readTokens(layout.Byte{
		LongLiterals: planes[layout.LongLiteralPlane],
		LongMatches:  planes[layout.LongMatchPlane],
		Literals:     planes[layout.LiteralPlane],
		Tokens:       planes[layout.TokenPlane],
		Offsets:      offsets,
	})
}

// readPlane walks each byte down the tree, taking the next field of every node on
// its way.
func readPlane(nodes []layout.Node, root int) ([]byte, error) {
	used := make([]int, len(nodes))
	field := func(node, width int) (v int) {
		for i := range width {
			pos := used[node]*width + i
			v |= int(nodes[node].Bits[pos/8]>>(pos%8)&1) << i
		}
		used[node]++
		return v
	}
	plane := make([]byte, nodes[root].Count)
	for i := range plane {
		node := root
		for nodes[node].Width == layout.Branch {
			if field(node, 1) == 0 {
				node++
			} else {
				node = nodes[node].One
			}
			if used[node] == nodes[node].Count {
				return nil, layout.ErrBranch
			}
		}
		plane[i] = byte(field(node, nodes[node].Width))
		if nodes[node].Width != layout.Raw {
			plane[i] = nodes[node].Table[plane[i]]
		}
	}
	return plane, nil
}
