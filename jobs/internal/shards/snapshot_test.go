package shards

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// fill gives every field a value, so that a field which is added later and does
// not reach the workers fails the test. A pointer to a number points to zero.
func fill(t *testing.T, v reflect.Value) {
	t.Helper()
	switch kind := v.Kind(); {
	case kind == reflect.Pointer:
		if v.Set(reflect.New(v.Type().Elem())); v.Elem().Kind() == reflect.Struct {
			fill(t, v.Elem())
		}
	case kind == reflect.Struct:
		for _, field := range v.Fields() {
			fill(t, field)
		}
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fill(t, v.Index(1))
	case kind == reflect.String:
		v.SetString("text")
	case kind == reflect.Bool:
		v.SetBool(true)
	case v.CanInt():
		v.SetInt(7)
	case v.CanUint():
		v.SetUint(7)
	case v.CanFloat():
		v.SetFloat(0.1)
	default:
		t.Fatalf("teach this test to fill a %s", v.Type())
	}
}

func TestAWorkerGetsTheWholeProblem(t *testing.T) {
	for name, narrow := range map[string]func(*spec.Problem){
		"with everything":  func(*spec.Problem) {},
		"with no question": func(p *spec.Problem) { p.Question, p.MaxDistance = nil, nil },
		// An empty list of weights is not the same as hops.
		"with no edges": func(p *spec.Problem) { p.Edges.Tails, p.Edges.Ints, p.Edges.Reals = []int32{}, []int64{}, nil },
	} {
		filled := func() *snapshot {
			s := &snapshot{saved: map[string][]byte{"hierarchy": {1}}}
			fill(t, reflect.ValueOf(&s.assignment).Elem())
			fill(t, reflect.ValueOf(&s.problem).Elem())
			narrow(&s.problem)
			return s
		}
		var wire bytes.Buffer
		sent := filled()
		if err := sent.write(&wire); err != nil {
			t.Fatal(err)
		}
		received, err := readSnapshot(&wire)
		if err != nil {
			t.Fatal(err)
		}
		for side, s := range map[string]*snapshot{"the coordinator": sent, "the worker": received} {
			if diff := cmp.Diff(filled(), s, cmp.AllowUnexported(snapshot{})); diff != "" {
				t.Errorf("%s, %s has (-want +got):\n%s", name, side, diff)
			}
		}
	}
}
