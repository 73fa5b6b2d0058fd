package org.evo4j.index;

import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** The keys under which an index files values. They sort as the values do, and an absent value is the empty key. */
public final class IndexKeys {
    private IndexKeys() {}

    /** The key of a document's field, which may be a system field. */
    public static Bytes of(Document document, String field, ProtocolVersion protocol) {
        return of(document.type(), field, value(document, field), protocol);
    }

    static Value value(Document document, String field) {
        return Value.of(
                field.startsWith("$")
                        ? document.toMap().get(field)
                        : document.get(field).orElse(null));
    }

    static Bytes of(DocumentType type, String field, Value value, ProtocolVersion protocol) {
        if (value instanceof Value.Text text) {
            return text.value().isEmpty() ? DrivePaths.MAIN : DrivePaths.name(text.value());
        } else if (value instanceof Value.Id id) {
            return id.value().bytes();
        } else if (value instanceof Value.Binary binary) {
            return binary.value();
        } else if (value instanceof Value.Bool bool) {
            return number(bool.value() ? 1 : 0, 1);
        } else if (value instanceof Value.Real real) {
            long bits = Double.doubleToRawLongBits(real.value());
            return number(real.value() < 0 ? ~bits : bits ^ Long.MIN_VALUE, 8);
        } else if (value instanceof Value.Int integer) {
            return integer(type, field, integer.value().longValue(), protocol);
        } else if (value instanceof Value.Null) {
            return Bytes.EMPTY;
        }
        throw new UpgradeRequiredException("an index on the object or array " + Json.printable(field));
    }

    private static Bytes integer(DocumentType type, String field, long bits, ProtocolVersion protocol) {
        int width = field.endsWith("CoreBlockHeight") ? 4 : 8;
        boolean flip = true;
        if (type.property(field).map(Property::type).orElse(null) instanceof PropertyType.Int integer) {
            width = integer.width().width();
            flip = integer.width().signed() || !protocol.hasPlainUnsignedKeys() || endsSummedRange(type, field);
        }
        return number(flip ? bits ^ (1L << (8 * width - 1)) : bits, width);
    }

    /** The keys of such an index were not migrated with the others. */
    private static boolean endsSummedRange(DocumentType type, String field) {
        return type.indexes().stream()
                .filter(index ->
                        index.properties().indexOf(field) == index.properties().size() - 1)
                .flatMap(index ->
                        Stream.of("rangeSummable", "rangeAverageable").flatMap(key -> index.schema().get(key).stream()))
                .anyMatch(flag -> flag.asBoolean().orElse(false));
    }

    private static Bytes number(long bits, int width) {
        return Bytes.of(new ByteWriter().fixed(bits, width).toArray());
    }
}
