// Gompbench reproduces the figures of the Gompresso paper, and measures codecs.
package main

import "github.com/gompbench/gompbench"

func main() { gompbench.Main() }
