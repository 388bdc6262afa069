package files

const (
	BlockSize = blockSize
	Standard  = standard
	Nowhere   = nowhere
)

var (
	OpenSource = openSource
	OpenSink   = openSink
)
