package org.evo4j.block;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.proof.InvalidProofException;
import org.jspecify.annotations.Nullable;

/** One level of a protobuf message from a node. An absent field reads as zero or empty, and a single one may not repeat. */
final class Message {
    /** Bounds what a few bytes can make us allocate. A block of 2 MiB has room for a third as many transitions. */
    static final int MAX_FIELDS = 65_536;

    private static final int VARINT = 0;
    private static final int FIXED_64 = 1;
    private static final int SIZED = 2;
    private static final int FIXED_32 = 5;

    /** A varint's value, or else the size of the content that begins at {@code start}. */
    private record Field(long number, int type, long value, int start) {}

    private final byte[] data;
    private final int end;
    private final List<Field> fields = new ArrayList<>();
    private int position;

    private Message(byte[] data, int start, int size) {
        this.data = data;
        this.position = start;
        this.end = start + size;
        while (position < end) {
            if (fields.size() == MAX_FIELDS) {
                throw malformed("a message has more than " + MAX_FIELDS + " fields");
            }
            fields.add(readField());
        }
    }

    static Message parse(Bytes bytes) {
        return new Message(bytes.toArray(), 0, bytes.size());
    }

    boolean has(int number) {
        return fields.stream().anyMatch(field -> field.number == number);
    }

    boolean hasFieldAbove(int number) {
        return fields.stream().anyMatch(field -> field.number > number);
    }

    long int64(int number) {
        Field field = single(number, VARINT);
        return field == null ? 0 : field.value;
    }

    long uint32(int number) {
        long value = int64(number);
        if (value >>> Integer.SIZE != 0) {
            throw malformed("field " + number + " exceeds 32 bits");
        }
        return value;
    }

    Bytes bytes(int number) {
        Field field = single(number, SIZED);
        return field == null ? Bytes.EMPTY : content(field);
    }

    Message message(int number) {
        Field field = single(number, SIZED);
        return field == null ? new Message(data, 0, 0) : nested(field);
    }

    List<Bytes> repeatedBytes(int number) {
        return all(number, SIZED).stream().map(this::content).toList();
    }

    int count(int number) {
        return all(number, SIZED).size();
    }

    /** Parses each only as the stream reaches it. */
    Stream<Message> messages(int number) {
        return all(number, SIZED).stream().map(this::nested);
    }

    private Bytes content(Field field) {
        return Bytes.of(data, field.start, (int) field.value);
    }

    private Message nested(Field field) {
        return new Message(data, field.start, (int) field.value);
    }

    private @Nullable Field single(int number, int type) {
        List<Field> found = all(number, type);
        if (found.size() > 1) {
            throw malformed("field " + number + " is repeated");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    private List<Field> all(int number, int type) {
        List<Field> found = new ArrayList<>();
        for (Field field : fields) {
            if (field.number == number) {
                if (field.type != type) {
                    throw malformed("field " + number + " has the wrong type");
                }
                found.add(field);
            }
        }
        return found;
    }

    private Field readField() {
        long tag = readVarint();
        long number = tag >>> 3;
        int type = (int) (tag & 7);
        if (number == 0) {
            throw malformed("a field has the number 0");
        }
        if (type == VARINT) {
            return new Field(number, type, readVarint(), 0);
        }
        long size = switch (type) {
            case SIZED -> readVarint();
            case FIXED_64 -> Long.BYTES;
            case FIXED_32 -> Integer.BYTES;
            default -> throw malformed("field " + number + " has no valid type");
        };
        if (size < 0 || size > end - position) {
            throw malformed("field " + number + " is cut short");
        }
        Field field = new Field(number, type, size, position);
        position += (int) size;
        return field;
    }

    private long readVarint() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE && position < end; shift += 7) {
            byte next = data[position++];
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw malformed("a number does not end");
    }

    private static InvalidProofException malformed(String reason) {
        return new InvalidProofException("the answer is not a valid block proof: " + reason);
    }
}
