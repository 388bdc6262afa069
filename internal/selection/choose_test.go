package selection_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/selection"
)

// method has a fixed additive error and cost. A negative cost makes it unsuitable.
type method struct {
	name              string
	additive, seconds float64
}

func (m method) info() algo.Info {
	return algo.Info{Name: m.name, Accepts: algo.AnyGraph, Tightest: func(algo.Shape) algo.Tolerance {
		return algo.Tolerance{Stretch: 1, Additive: m.additive}
	}}
}

func TestChoose(t *testing.T) {
	plusTwo := algo.Tolerance{Additive: 2}
	for name, c := range map[string]struct {
		methods        []method
		want           algo.Tolerance
		chosen, probed string
	}{
		"the cheapest wins":               {[]method{{"a", 0, 9}, {"b", 0, 5}}, algo.Tolerance{}, "b", "ab"},
		"a tolerance pays":                {[]method{{"a", 0, 9}, {"b", 2, 5}}, plusTwo, "b", "ab"},
		"exact wins at about that cost":   {[]method{{"a", 0, 6}, {"b", 2, 5}}, plusTwo, "a", "ab"},
		"too loose a method is left out":  {[]method{{"a", 0, 9}, {"b", 4, 1}, {"c", 2, 5}}, plusTwo, "c", "ac"},
		"a quick exact one ends probing":  {[]method{{"a", 0, 0.1}, {"b", 0, 0.01}}, algo.Exact(), "a", "a"},
		"a lone candidate needs no probe": {[]method{{"a", 0, 9}, {"b", 2, 5}}, algo.Exact(), "a", ""},
		"an unsuitable one is passed":     {[]method{{"a", 0, -1}, {"b", 0, 5}}, algo.Exact(), "b", "ab"},
		"none is suitable":                {[]method{{"a", 0, -1}, {"b", 0, -1}}, algo.Exact(), "", "ab"},
	} {
		var probed string
		var prepared *algo.Prepared
		catalogue := selection.Catalogue[method]{Methods: c.methods, Info: method.info}
		chosen, opts, err := catalogue.Choose(algo.Shape{}, c.want, func(m method, opts algo.Options) (algo.Cost, error) {
			if probed, prepared = probed+m.name, opts.Prepared; m.seconds < 0 {
				return algo.Cost{}, fmt.Errorf("declines: %w", algo.ErrUnsuitable)
			}
			return algo.Cost{Serial: m.seconds}, nil
		})
		if chosen.name != c.chosen || probed != c.probed || errors.Is(err, algo.ErrUnsuitable) != (c.chosen == "") {
			t.Errorf("%s: chose %q after probing %q, with the error %v", name, chosen.name, probed, err)
		}
		if err == nil && probed != "" && opts.Prepared != prepared {
			t.Errorf("%s: the run does not get what the estimates prepared", name)
		}
	}
}

func TestAnUnknownNameListsTheKnownOnes(t *testing.T) {
	catalogue := selection.Catalogue[method]{Methods: []method{{name: "a"}, {name: "b"}}, Info: method.info}
	if _, err := catalogue.Named("c"); err == nil || !strings.Contains(err.Error(), "a, b") {
		t.Errorf("got %v", err)
	}
}
