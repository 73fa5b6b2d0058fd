package org.evo4j.consensus;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.DecodeException;
import org.evo4j.codec.ByteReader;

/** The named fields read from the bytes of a consensus error. */
record ErrorDetail(ErrorKind kind, Map<String, Object> fields) {
    private static final int MAX_SIZE = 128 * 1024;

    static ErrorDetail read(byte[] bytes) {
        if (bytes.length < 2 || bytes.length > MAX_SIZE || bytes[0] < 1 || bytes[0] > 4) {
            throw new DecodeException(
                    "a consensus error starts with a family from 1 to 4 and a variant, and has at most " + MAX_SIZE
                            + " bytes");
        }
        for (ErrorKind kind : ErrorKind.values()) {
            byte[] tags = kind.tags();
            if (tags.length > 0
                    && bytes.length >= tags.length
                    && Arrays.equals(tags, 0, tags.length, bytes, 0, tags.length)) {
                ByteReader in = new ByteReader(bytes, "consensus error");
                in.raw(tags.length);
                return new ErrorDetail(
                        kind,
                        kind == ErrorKind.REFERENCED_ENTITY_NOT_FOUND
                                ? readReference(in, bytes)
                                : ErrorLayouts.of(kind).read(in));
            }
        }
        return new ErrorDetail(ErrorKind.UNKNOWN, Map.of());
    }

    /** Most targets carry fields of an unknown layout, but the path is always the text that ends the bytes. */
    private static Map<String, Object> readReference(ByteReader in, byte[] bytes) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("entityId", in.identifier());
        long target = in.u32();
        fields.put("target", target == 0 ? "identity" : target == 1 ? "contract" : target == 2 ? "token" : "other");
        if (target != 0 && target != 2) {
            int length = Math.min(250, in.remaining() - 1);
            while (length > 0 && (bytes[bytes.length - length - 1] & 0xff) != length) {
                length--;
            }
            in.raw(in.remaining() - length - 1);
        }
        fields.put("path", in.string());
        return Collections.unmodifiableMap(fields);
    }
}
