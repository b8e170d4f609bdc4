package protocol

import (
	"bytes"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
)

func largeMessages() []proto.Message {
	large := bytes.Repeat([]byte("0123456"), chunkSize/2)
	fromNewerPeer := &Claim{Status: "feasible", Solution: large}
	fromNewerPeer.ProtoReflect().SetUnknown(protowire.AppendBytes(protowire.AppendTag(nil, 999, protowire.BytesType), []byte("new")))
	return []proto.Message{
		&DescribeRequest{},
		&Event{Kind: &Event_Claim{Claim: fromNewerPeer}},
		&Event{Kind: &Event_Log{Log: string(large)}},
		&CheckRequest{Instance: &Instance{}, Claim: &Claim{Solution: large, Certificate: large[1:], Bound: "3"}},
		&SolveRequest{Instance: &Instance{Problem: "p", Canonical: large, Annotations: []byte("{}")}, Params: map[string]string{"a": "b"}, Seed: 7},
		&ReadRequest{File: &File{Name: "small"}, Attachments: map[string]*File{"q": {Data: large}}},
		&SourceReply{Files: []*File{{Data: large}, {Name: "empty"}}},
	}
}

func TestWireFormatIsTheLibrarys(t *testing.T) {
	for i, message := range largeMessages() {
		fresh := func() proto.Message { return message.ProtoReflect().New().Interface() }
		var chunks chunkQueue
		if err := Send(&chunks, message); err != nil {
			t.Fatal(i, err)
		}
		var ours []byte
		for _, chunk := range chunks {
			ours = append(ours, chunk.GetData()...)
		}
		if got := fresh(); proto.Unmarshal(ours, got) != nil || !proto.Equal(got, message) {
			t.Errorf("the library misreads our message %d", i)
		}
		if got := fresh(); Receive(&chunks, got) != nil || !proto.Equal(got, message) || len(chunks) > 0 {
			t.Errorf("we misread our message %d", i)
		}
		theirs, _ := proto.Marshal(message)
		if got := fresh(); decode(theirs, got.ProtoReflect()) != nil || !proto.Equal(got, message) {
			t.Errorf("we misread the library's message %d", i)
		}
		if len(theirs) > 0 && decode(theirs[:len(theirs)-1], fresh().ProtoReflect()) == nil {
			t.Errorf("message %d is accepted without its last byte", i)
		}
	}
}

func FuzzDecodeAgreesWithTheLibrary(f *testing.F) {
	seed, _ := proto.Marshal(&CheckRequest{Instance: &Instance{Hash: "h", Canonical: []byte("{}")}, Claim: &Claim{Solution: []byte("[1,2,3]")}})
	f.Add(seed)
	f.Add(append(seed, seed...))
	f.Fuzz(func(t *testing.T, data []byte) {
		ours, theirs := &CheckRequest{}, &CheckRequest{}
		ourErr, theirErr := decodeSharing(data, ours.ProtoReflect(), 4), proto.Unmarshal(data, theirs)
		if (ourErr == nil) != (theirErr == nil) || ourErr == nil && !proto.Equal(ours, theirs) {
			t.Errorf("ours: %v, %v; the library's: %v, %v", ours, ourErr, theirs, theirErr)
		}
	})
}
