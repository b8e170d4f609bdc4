// Package protocol is the wire between the host and a plugin: the messages of
// plugin.proto, the go-plugin handshake, and the chunking of large messages.
// Plugin authors do not need it; package sdk speaks it for them.
package protocol

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/protobuf/proto"

	"github.com/optarium/optarium/sdk/internal/hugepages"
)

const (
	// Version is the version of the protocol that this package describes.
	Version = 1
	// PluginName is the key of the service in go-plugin's plugin set.
	PluginName = "optarium"
	// FilterCommand is the first argument that runs a plugin as a filter.
	FilterCommand = "filter"
	// MaxMessage is the size in bytes of the largest message.
	MaxMessage = 2<<30 - 1

	chunkSize = 1 << 20
)

// Handshake returns the go-plugin handshake of this version.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{ProtocolVersion: Version, MagicCookieKey: "OPTARIUM_PLUGIN", MagicCookieValue: "solver-or-problem"}
}

// Hash returns the address of a payload: its SHA-256 in hexadecimal.
func Hash(payload []byte) string {
	sum := sha256.Sum256(payload)
	return hex.EncodeToString(sum[:])
}

// Stream is either end of a call.
type Stream interface {
	Send(*Chunk) error
	Recv() (*Chunk, error)
}

// Send writes one message as a series of chunks.
func Send(stream Stream, message proto.Message) error {
	pieces, err := encode(message.ProtoReflect())
	if err != nil {
		return err
	}
	remaining := sizeOf(pieces)
	if remaining > MaxMessage {
		return fmt.Errorf("a message of %d bytes exceeds the protocol's limit of 2 GiB", remaining)
	} else if remaining == 0 {
		return stream.Send(&Chunk{})
	}
	for _, piece := range pieces {
		for data := range slices.Chunk(piece, chunkSize) {
			remaining -= len(data)
			if err := stream.Send(&Chunk{Data: data, Remaining: uint64(remaining)}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Receive reads one message. It returns io.EOF if the stream ended before one began.
func Receive(stream Stream, message proto.Message) error {
	chunk, err := stream.Recv()
	if err != nil {
		return err
	}
	data, remaining := chunk.GetData(), chunk.GetRemaining()
	if remaining > MaxMessage {
		return errors.New("a message exceeds the protocol's limit of 2 GiB")
	}
	hugepages.Expect(len(data) + int(remaining))
	if remaining > 0 {
		data = append(make([]byte, 0, uint64(len(data))+remaining), data...)
	}
	for remaining > 0 {
		if chunk, err = stream.Recv(); errors.Is(err, io.EOF) {
			return io.ErrUnexpectedEOF
		} else if err != nil {
			return err
		}
		if chunk.GetRemaining() >= remaining || chunk.GetRemaining()+uint64(len(chunk.GetData())) != remaining {
			return errors.New("the chunks of a message do not add up to its size")
		}
		data, remaining = append(data, chunk.GetData()...), chunk.GetRemaining()
	}
	proto.Reset(message)
	return decode(data, message.ProtoReflect())
}
