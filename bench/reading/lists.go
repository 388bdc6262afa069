package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"os"
	"strconv"

	"github.com/google/uuid"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

const edgesPerNode = 10

// list is a random edge list. Its ends are uniform and its rows unsorted, which
// is the worst case for the caches.
type list struct {
	name     string
	edges    int
	key      func(line []byte, node uint64) []byte
	weighted bool
}

func counted(line []byte, node uint64) []byte { return strconv.AppendUint(line, node, 10) }

func named(line []byte, node uint64) []byte { return counted(append(line, "user_"...), node) }

func scattered(line []byte, node uint64) []byte { return counted(line, scatter(node)>>1) }

func uuids(line []byte, node uint64) []byte {
	var id uuid.UUID
	binary.BigEndian.PutUint64(id[:8], scatter(node))
	binary.BigEndian.PutUint64(id[8:], scatter(^node))
	return append(line, id.String()...)
}

func scatter(node uint64) uint64 { return node * 0x9e3779b97f4a7c15 }

// write returns the path of the list's file, which replaces that of the list before.
func (l list) write() string {
	path := harness.Scratch("edges.txt")
	file := harness.Must(os.Create(path))
	out := bufio.NewWriterSize(file, 1<<20)
	random := rand.New(rand.NewPCG(1, uint64(l.edges)))
	nodes := uint64(l.edges / edgesPerNode)
	var line []byte
	for range l.edges {
		line = append(l.key(line[:0], random.Uint64N(nodes)), ' ')
		line = l.key(line, random.Uint64N(nodes))
		if l.weighted {
			line = strconv.AppendFloat(append(line, ' '), float64(random.IntN(100_000))/100, 'f', -1, 64)
		}
		line = append(line, '\n')
		harness.Must(out.Write(line))
	}
	harness.Check(errors.Join(out.Flush(), file.Sync(), file.Close()))
	return path
}
