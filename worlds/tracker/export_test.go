package tracker

// CheckpointAfter has a tracker with a journal save checkpoints after as few bytes as given.
func (t *Tracker) CheckpointAfter(bytes int) { t.log.minTail = bytes }
