package jobs

import (
	"encoding/json"
	"strconv"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const histogramBins = 16

// describeValues fills in what a tally knows about the result's values.
func describeValues[W graph.Length](out *output, tally *algo.Tally[W]) {
	outcome := out.outcome
	out.tally = tally
	if tally.Count == 0 {
		return
	}
	outcome.Sum = new(json.Number(tally.Sum().Text('f', -1)))
	outcome.Max = new(number(tally.Max))
	outcome.Histogram = histogram(tally)
}

func histogram[W graph.Length](tally *algo.Tally[W]) []Bin {
	var bins []Bin
	for _, bin := range tally.Histogram(histogramBins) {
		bins = append(bins, Bin(bin))
	}
	return bins
}

func number[W graph.Length](value W) json.Number {
	if graph.IsReal[W]() {
		return json.Number(strconv.FormatFloat(float64(value), 'f', -1, 64))
	}
	return json.Number(strconv.FormatInt(int64(value), 10))
}
