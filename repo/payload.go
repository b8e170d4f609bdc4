package repo

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/klauspost/compress/zstd"
)

// The options are constant and valid, so neither constructor can fail.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(2), zstd.WithLowerEncoderMem(true))
		return encoder
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(2<<30))
		return decoder
	})
)

func hashOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// payloadSet gathers the large values of one transaction.
type payloadSet map[string][]byte

// add returns the hash to store in a referring column, which is NULL for no data.
func (s payloadSet) add(data []byte) *string {
	if len(data) == 0 {
		return nil
	}
	hash := hashOf(data)
	s[hash] = data
	return &hash
}

// store sends only what the database lacks, and in the order of the hashes, so that writers cannot deadlock.
func (s payloadSet) store(ctx context.Context, tx pgx.Tx) error {
	rows, _ := tx.Query(ctx, `SELECT h FROM unnest($1::text[]) h WHERE NOT EXISTS (SELECT FROM payloads WHERE hash = h) ORDER BY h COLLATE "C"`,
		slices.Collect(maps.Keys(s)))
	missing, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil || len(missing) == 0 {
		return err
	}
	packed := make([][]byte, len(missing))
	var packing sync.WaitGroup
	for i, hash := range missing {
		packing.Go(func() { packed[i] = compressor().EncodeAll(s[hash], make([]byte, 0, len(s[hash])/2)) })
	}
	packing.Wait()
	batch := &pgx.Batch{}
	batch.Queue("SET LOCAL plan_cache_mode = force_generic_plan") // a custom plan holds copies of its arguments
	for i, hash := range missing {
		batch.Queue("INSERT INTO payloads VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", hash, len(s[hash]), packed[i])
	}
	return tx.SendBatch(ctx, batch).Close()
}

// Payload returns the bytes stored under a hash, after checking that they have it. The hash "" gives nil.
func (db *DB) Payload(ctx context.Context, hash string) ([]byte, error) {
	if hash == "" {
		return nil, nil
	}
	var packed []byte
	if err := db.pool.QueryRow(ctx, "SELECT zstd FROM payloads WHERE hash = $1", hash).Scan(&packed); err != nil {
		return nil, notFound(err, "payload "+hash)
	}
	data, err := decompressor().DecodeAll(packed, nil)
	if err != nil || hashOf(data) != hash {
		return nil, fmt.Errorf("the stored payload %s is %w: its content does not have that hash", hash, ErrDamaged)
	}
	return data, nil
}
