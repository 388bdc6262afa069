package selection

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/algo"
)

// Catalogue is the methods of one job, exact ones first.
type Catalogue[M any] struct {
	Methods []M
	Info    func(M) algo.Info
}

// Named returns the method that has the given name.
func (c Catalogue[M]) Named(name string) (method M, err error) {
	names := make([]string, len(c.Methods))
	for i, m := range c.Methods {
		names[i] = c.Info(m).Name
	}
	at := slices.Index(names, name)
	if at < 0 {
		return method, fmt.Errorf("there is no method %q; use one of %s", name, strings.Join(names, ", "))
	}
	return c.Methods[at], nil
}

// estimated is a method at one tolerance, with its cost.
type estimated[M any] struct {
	method  M
	want    *algo.Tolerance
	exact   bool
	seconds float64
}

func (e estimated[M]) Seconds() float64 { return e.seconds }

func (e estimated[M]) Rank() int {
	if e.exact {
		return 0
	}
	return 1
}

// Choose returns the method for a result that stays in memory, and the options
// to run it with. The zero tolerance asks for exact values.
func (c Catalogue[M]) Choose(shape algo.Shape, want algo.Tolerance, estimate func(M, algo.Options) (algo.Cost, error)) (M, algo.Options, error) {
	var none M
	if want == (algo.Tolerance{}) {
		want = algo.Exact()
	}
	if !(want.Stretch >= 1 && want.Additive >= 0) {
		return none, algo.Options{}, fmt.Errorf("the tolerance has stretch %g and additive %g; use a stretch of 1 or more, and an additive error of 0 or more",
			want.Stretch, want.Additive)
	}
	// The seed is the command's default.
	opts := algo.Options{Seed: 1, Threads: Threads, Prepared: &algo.Prepared{}}
	var candidates []estimated[M]
	var unsuitable error
	for _, method := range c.Methods {
		// No probe can pay once an exact method costs about the same as nothing.
		if slices.ContainsFunc(candidates, func(e estimated[M]) bool { return e.exact && e.seconds <= Ceiling(0) }) {
			break
		}
		for _, opts.Tolerance = range Tolerances(c.Info(method), shape, &want) {
			var cost algo.Cost
			promise, err := c.Info(method).Admit(shape, opts.Tolerance)
			if err == nil {
				cost, err = estimate(method, opts)
			}
			switch {
			case err == nil:
				candidates = append(candidates, estimated[M]{method, opts.Tolerance, promise.IsExact(), cost.Seconds(Threads)})
			case !errors.Is(err, algo.ErrUnsuitable):
				return none, algo.Options{}, err
			case unsuitable == nil:
				unsuitable = fmt.Errorf("the method %s %w", c.Info(method).Name, err)
			}
		}
	}
	if len(candidates) == 0 {
		return none, algo.Options{}, unsuitable
	}
	best := Best(candidates)
	opts.Tolerance, opts.Threads = best.want, 0
	return best.method, opts, nil
}
