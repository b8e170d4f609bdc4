package protocol

import (
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// The library copies every bytes field both ways, which for a large instance
// takes about as long as parsing it. These functions leave large fields where
// they are, and hand all else to the library. The wire format is the same.

// encode returns a message's encoding in pieces, some of which are the message's own slices.
func encode(message protoreflect.Message) (pieces [][]byte, err error) {
	if proto.Size(message.Interface()) <= chunkSize {
		whole, err := proto.Marshal(message.Interface())
		return [][]byte{whole}, err
	}
	rest := message.New()
	rest.SetUnknown(message.GetUnknown())
	for field, value := range message.Range {
		var content [][]byte
		switch {
		case !mayBeLarge(field):
			rest.Set(field, value)
			continue
		case field.Message() == nil:
			content = [][]byte{value.Bytes()}
		default:
			if content, err = encode(value.Message()); err != nil {
				return nil, err
			}
		}
		header := protowire.AppendVarint(protowire.AppendTag(nil, field.Number(), protowire.BytesType), uint64(sizeOf(content)))
		pieces = append(append(pieces, header), content...)
	}
	last, err := proto.Marshal(rest.Interface())
	return append(pieces, last), err
}

// decode merges data into a message. A field that makes up most of a large
// message shares its memory; a smaller one would keep too much else alive.
func decode(data []byte, message protoreflect.Message) error {
	return decodeSharing(data, message, max(chunkSize, len(data)/2))
}

func decodeSharing(data []byte, message protoreflect.Message, least int) error {
	merge := proto.UnmarshalOptions{Merge: true}
	for at := 0; len(data)-at >= least; {
		number, kind, size := protowire.ConsumeField(data[at:])
		if size < 0 {
			return protowire.ParseError(size)
		}
		field := message.Descriptor().Fields().ByNumber(number)
		if size < least || kind != protowire.BytesType || field == nil || !mayBeLarge(field) {
			at += size
			continue
		}
		if err := merge.Unmarshal(data[:at], message.Interface()); err != nil {
			return err
		}
		_, _, tagSize := protowire.ConsumeTag(data[at:])
		content, _ := protowire.ConsumeBytes(data[at+tagSize:])
		if field.Message() == nil {
			message.Set(field, protoreflect.ValueOfBytes(slices.Clip(content)))
		} else if err := decodeSharing(content, message.Mutable(field).Message(), least); err != nil {
			return err
		}
		data, at = data[at+size:], 0
	}
	return merge.Unmarshal(data, message.Interface())
}

func mayBeLarge(field protoreflect.FieldDescriptor) bool {
	return field.Cardinality() != protoreflect.Repeated && (field.Kind() == protoreflect.BytesKind || field.Kind() == protoreflect.MessageKind)
}

func sizeOf(pieces [][]byte) (size int) {
	for _, piece := range pieces {
		size += len(piece)
	}
	return size
}
