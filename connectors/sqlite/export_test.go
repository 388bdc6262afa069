package sqlite

var (
	OpenSource  = openSource
	OpenStore   = openStore
	ReadVersion = readVersion
)
