package protocol

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// promises lists all that a peer relies on, one line each.
func promises() (lines []string) {
	handshake, file := Handshake(), File_sdk_protocol_plugin_proto
	lines = append(lines, fmt.Sprint("handshake ", handshake.ProtocolVersion, " ", handshake.MagicCookieKey, "=", handshake.MagicCookieValue, " ", PluginName, " ", FilterCommand))
	methods := file.Services().Get(0).Methods()
	for i := range methods.Len() {
		lines = append(lines, fmt.Sprint("call ", methods.Get(i).FullName()))
	}
	var kindOf func(protoreflect.FieldDescriptor) string
	kindOf = func(f protoreflect.FieldDescriptor) string {
		if f.IsMap() {
			return "map of " + kindOf(f.MapValue())
		} else if f.Message() != nil {
			return string(f.Message().Name())
		}
		return f.Kind().String()
	}
	for i := range file.Messages().Len() {
		message := file.Messages().Get(i)
		for k := range message.Fields().Len() {
			f := message.Fields().Get(k)
			lines = append(lines, fmt.Sprintf("field %s.%s = %d, %s %s", message.Name(), f.Name(), f.Number(), f.Cardinality(), kindOf(f)))
		}
	}
	return lines
}

// Lines may be added to the file, never changed or removed.
func TestReleasedProtocolIsHonoured(t *testing.T) {
	released, err := os.ReadFile("testdata/v1.txt")
	if err != nil {
		t.Fatal(err)
	}
	kept, promised := promises(), strings.Split(strings.TrimSpace(string(released)), "\n")
	for _, line := range promised {
		if !slices.Contains(kept, line) {
			t.Errorf("no longer holds: %s", line)
		}
	}
	for _, line := range kept {
		if !slices.Contains(promised, line) {
			t.Errorf("add to testdata/v1.txt: %s", line)
		}
	}
}

type chunkQueue []*Chunk

func (q *chunkQueue) Send(c *Chunk) error {
	*q = append(*q, c)
	return nil
}

func (q *chunkQueue) Recv() (*Chunk, error) {
	if len(*q) == 0 {
		return nil, io.EOF
	}
	c := (*q)[0]
	*q = (*q)[1:]
	return c, nil
}

func TestLargeMessagesTravelInChunksAndNeverArriveInPart(t *testing.T) {
	sent, received := &Document{Data: bytes.Repeat([]byte("0123456"), chunkSize)}, &Document{}
	var whole chunkQueue
	if err := Send(&whole, sent); err != nil || len(whole) != 8 {
		t.Fatal(len(whole), err)
	}
	cut, gapped := whole[:7:7], slices.Delete(slices.Clone(whole), 3, 4)
	if err := Receive(&cut, received); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("without its end: %v", err)
	}
	if err := Receive(&gapped, received); err == nil {
		t.Error("a chunk was not missed")
	}
	if err := Receive(&whole, received); err != nil || !bytes.Equal(received.GetData(), sent.GetData()) {
		t.Error(err)
	}
}
