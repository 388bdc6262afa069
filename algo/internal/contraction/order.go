package contraction

// Order lists the nodes from the most important to the least. The core comes
// first, in no particular order.
func (h *Hierarchy[W]) Order() []int32 { return h.nodeAt }
