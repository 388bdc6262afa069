package postgres

var (
	OpenSource = openSource
	OpenStore  = openStore
)
