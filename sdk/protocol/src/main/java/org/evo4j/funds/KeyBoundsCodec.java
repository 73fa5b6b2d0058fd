package org.evo4j.funds;

import java.util.Map;
import java.util.TreeMap;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.identity.KeyBounds;

/** The bounds of a key, which are the same in a stored key and in a new one. */
public final class KeyBoundsCodec {
    private KeyBoundsCodec() {}

    public static Map<String, Object> toMap(KeyBounds bounds) {
        if (bounds instanceof KeyBounds.Type type) {
            return new TreeMap<>(Map.of("contractId", type.contractId(), "documentType", type.documentType()));
        }
        return bounds instanceof KeyBounds.Contract contract
                ? Map.of("contractId", contract.contractId())
                : Map.of("groupId", ((KeyBounds.ContractGroup) bounds).groupId());
    }

    public static KeyBounds read(ByteReader in) {
        return switch (in.tag("kind of key bounds", 2)) {
            case 0 -> new KeyBounds.Contract(in.identifier());
            case 1 -> new KeyBounds.Type(in.identifier(), in.string());
            default -> new KeyBounds.ContractGroup(in.identifier());
        };
    }

    public static void write(ByteWriter out, KeyBounds bounds) {
        if (bounds instanceof KeyBounds.Contract contract) {
            out.uint(0).identifier(contract.contractId());
        } else if (bounds instanceof KeyBounds.Type type) {
            out.uint(1).identifier(type.contractId()).string(type.documentType());
        } else {
            out.uint(2).identifier(((KeyBounds.ContractGroup) bounds).groupId());
        }
    }
}
