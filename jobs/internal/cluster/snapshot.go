package cluster

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"

	"github.com/jackc/pgx/v5"
	"github.com/klauspost/compress/zstd"

	"github.com/graphdist/graphdist/internal/pgclient"
)

const snapshotPieceBytes = 4 << 20

// errBadChecksum means that a snapshot is not what its coordinator stored.
var errBadChecksum = errors.New("the job's snapshot does not match its checksum")

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(piece []byte) (int, error) { return f(piece) }

// storeSnapshot compresses what write gives it, and stores that in pieces.
func (j *Job) storeSnapshot(ctx context.Context, tx pgx.Tx, write func(io.Writer) error) error {
	checksum, number := sha256.New(), 0
	pieces := bufio.NewWriterSize(writerFunc(func(piece []byte) (int, error) {
		checksum.Write(piece)
		_, err := tx.Exec(ctx, "INSERT INTO graphdist_cluster.snapshots VALUES ($1, $2, $3)", j.ID, number, piece)
		number++
		return len(piece), err
	}), snapshotPieceBytes)
	compressor, err := zstd.NewWriter(pieces, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	if err != nil {
		return err
	}
	if err := errors.Join(write(compressor), compressor.Close(), pieces.Flush()); err != nil {
		return err
	}
	_, err = tx.Exec(ctx, "UPDATE graphdist_cluster.jobs SET checksum = $2 WHERE id = $1", j.ID, checksum.Sum(nil))
	return err
}

// readSnapshot passes the snapshot to read, but only once all of it has been checked.
func (j *Job) readSnapshot(ctx context.Context, read func(io.Reader) error) error {
	rows, _ := j.cluster.pool.Query(ctx,
		"SELECT data, checksum FROM graphdist_cluster.snapshots JOIN graphdist_cluster.jobs ON id = job WHERE job = $1 ORDER BY number", j.ID)
	var piece, want []byte
	var pieces []io.Reader
	checksum := sha256.New()
	_, err := pgx.ForEachRow(rows, []any{&piece, &want}, func() error {
		checksum.Write(piece)
		pieces = append(pieces, bytes.NewReader(bytes.Clone(piece)))
		return nil
	})
	switch {
	case err != nil:
		return pgclient.Classify(ctx, err)
	case pieces == nil:
		return errClosed
	case !bytes.Equal(checksum.Sum(nil), want):
		return errBadChecksum
	}
	decompressor, err := zstd.NewReader(io.MultiReader(pieces...), zstd.WithDecoderConcurrency(1))
	if err != nil {
		return fmt.Errorf("unpacking the snapshot: %w", err)
	}
	defer decompressor.Close()
	return read(decompressor)
}
