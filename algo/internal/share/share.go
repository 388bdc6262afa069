// Package share carries preprocessing from the first shard of a job to the
// others, on any machine.
package share

import (
	"bytes"
	"encoding/gob"

	"github.com/graphdist/graphdist/algo"
)

// Once returns the value that an earlier shard saved under the key. If there is none,
// it builds the value and saves it. To save a value, it calls pack and encodes the
// result with gob. To load one, it decodes it and calls unpack.
func Once[T, Packed any](shard *algo.Shard, key string, build func() (T, error), pack func(T) Packed, unpack func(Packed) T) (value T, err error) {
	if shard == nil || shard.Shared == nil {
		return build()
	}
	shared := shard.Shared
	if encoded, found := shared.Saved[key]; found {
		var packed Packed
		if err := gob.NewDecoder(bytes.NewReader(encoded)).Decode(&packed); err != nil {
			return value, err
		}
		return unpack(packed), nil
	}
	if value, err = build(); err != nil {
		return value, err
	}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(pack(value)); err != nil {
		return value, err
	}
	if shared.Saved == nil {
		shared.Saved = map[string][]byte{}
	}
	shared.Saved[key] = encoded.Bytes()
	return value, nil
}

// Plain is [Once] for a value that gob can encode as it is.
func Plain[T any](shard *algo.Shard, key string, build func() (T, error)) (T, error) {
	same := func(value T) T { return value }
	return Once(shard, key, build, same, same)
}
