package conformance

import "github.com/graphdist/graphdist/internal/storage"

var (
	sourceColumn = storage.Column{Name: "source", Type: storage.NodeColumn, Role: storage.KeyRole}
	targetColumn = storage.Column{Name: "target", Type: storage.NodeColumn, Role: storage.KeyRole}
	nodeColumn   = storage.Column{Name: "node", Type: storage.NodeColumn, Role: storage.KeyRole}
	loadColumn   = storage.Column{Name: "capacity", Type: storage.RealColumn, Role: storage.UpToRole}
	legColumn    = storage.Column{Name: "max_leg", Type: storage.IntColumn, Role: storage.FromRole}
)

func intColumn(name string) storage.Column {
	return storage.Column{Name: name, Type: storage.IntColumn}
}

func realColumn(name string) storage.Column {
	return storage.Column{Name: name, Type: storage.RealColumn}
}

func pathColumn(name string) storage.Column {
	return storage.Column{Name: name, Type: storage.PathColumn}
}

// Shapes returns, for each sample's job, all the columns that it can have. The first
// seven shapes are those of the jobs. The others belong to no job. They check
// that a store assumes nothing more, such as that there is only one list column, or
// that it comes last.
func Shapes() map[string]storage.Shape {
	return map[string]storage.Shape{
		"apsp": matrixShape(intColumn("distance")),
		"pairs": {Columns: []storage.Column{
			sourceColumn, targetColumn, realColumn("distance"), {Name: "lower_bound", Type: storage.RealColumn, Role: storage.BoundRole},
			{Name: "status", Type: storage.TextColumn, Role: storage.StatusRole}, pathColumn("path"),
		}},
		"cycles":   {Columns: []storage.Column{nodeColumn, intColumn("length"), intColumn("lower_bound"), pathColumn("cycle")}},
		"girth":    {Columns: []storage.Column{intColumn("length"), intColumn("lower_bound"), pathColumn("cycle")}},
		"capacity": {Columns: []storage.Column{sourceColumn, targetColumn, loadColumn, legColumn, intColumn("distance"), pathColumn("path")}},
		"nearest": {Columns: []storage.Column{
			sourceColumn, {Name: "rank", Type: storage.IntColumn, Role: storage.RankRole},
			{Name: "target", Type: storage.NodeColumn, Role: storage.DetailRole}, realColumn("distance"), pathColumn("path"),
		}},
		"reach": {Columns: []storage.Column{
			nodeColumn, {Name: "reached", Type: storage.IntColumn, IsRequired: true}, intColumn("total_distance"), intColumn("eccentricity"),
			realColumn("closeness"), realColumn("harmonic"), {Name: "within_", Type: storage.RealColumn, IsPrefix: true},
		}},

		"node_lists": {Columns: []storage.Column{
			{Name: "stop", Type: storage.NodeColumn, Role: storage.KeyRole}, {Name: "closest", Type: storage.NodeColumn},
			pathColumn("before"), pathColumn("after"), realColumn("score"),
		}},
		"pair_lists": {Columns: []storage.Column{
			{Name: "payer", Type: storage.NodeColumn, Role: storage.KeyRole}, {Name: "payee", Type: storage.NodeColumn, Role: storage.KeyRole},
			pathColumn("there"), pathColumn("back"), {Name: "verdict", Type: storage.TextColumn, Role: storage.StatusRole}, intColumn("hops"),
		}},
		"pair_routes":   withRoutes(sourceColumn, targetColumn, intColumn("distance"), storage.Column{Name: "status", Type: storage.TextColumn, Role: storage.StatusRole}),
		"ranked_routes": withRoutes(sourceColumn, storage.Column{Name: "rank", Type: storage.IntColumn, Role: storage.RankRole}, intColumn("distance")),
		"graph_totals":  {Columns: []storage.Column{realColumn("density"), intColumn("diameter")}},
	}
}

func matrixShape(distance storage.Column) storage.Shape {
	return storage.Shape{Columns: []storage.Column{sourceColumn, targetColumn, distance}, Matrix: true}
}

// Lookup selects the rows of a sample that start with the given keys.
func Lookup(name string, keys ...string) storage.Lookup {
	return storage.Lookup{Name: name, Keys: keys, Shapes: Shapes()}
}
