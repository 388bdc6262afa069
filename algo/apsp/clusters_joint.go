package apsp

// Method clusters-joint: +2 on undirected hops.
//
// Jin, Kirkpatrick, Stawarz and Vassilevska Williams, "Improved Additive
// Approximation Algorithms for APSP", Lemmas 3.4 and 3.5.
//
// It is the method clusters, but it groups the sources by cluster as well as the
// targets. A witness is a hub on a best route. A coarse product of the clusters
// finds, once for each pair of clusters, the hubs that can be witnesses, and all
// sources of a cluster share that list. For h hubs and c clusters that takes
// O(h·c²) steps, and then one vector step for each witness, source and cluster.
//
// Departures. The paper multiplies polynomials over all hubs modulo a random
// prime, and subtracts the false positives. What is left is the product over the
// possible witnesses, which is computed here directly, with no chance involved.
// Rows are streamed, so a source in the remainder is a cluster of its own, where
// the paper reads its row off the finished matrix.

import "github.com/graphdist/graphdist/algo/graph"

func clustersJointMethod[W graph.Length]() Method[W] {
	return dhzMethod(plusTwo("clusters-joint", "Jin et al. 2025, Lemma 3.5"), func(p *problem[W]) thresholds {
		return clusterThresholds(p, jointProduct)
	})
}
