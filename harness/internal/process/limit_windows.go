package process

// MostWorkers returns how many workers may run at once. Windows sets no limit that a run could reach.
func MostWorkers() int { return 1 << 20 }
