package org.evo4j.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** The keys under which an index files values. They sort as the values do, and an absent value is the empty key. */
public final class IndexKeys {
    private IndexKeys() {}

    /** The key of a document's field, which may be a system field. */
    public static Bytes of(Document document, String field, ProtocolVersion protocol) {
        return of(document.type(), field, value(document, field), protocol);
    }

    /** The same, or for an array the key of each element, in its order. */
    public static List<Bytes> all(Document document, String field, ProtocolVersion protocol) {
        Value value = value(document, field);
        return (isArray(document.type(), field) ? value.asList() : List.of(value))
                .stream()
                        .map(each -> of(document.type(), field, each, protocol))
                        .toList();
    }

    static Value value(Document document, String field) {
        return Value.of(
                field.startsWith("$")
                        ? document.toMap().get(field)
                        : document.get(field).orElse(null));
    }

    /** The key of a value of a field, or of an element if that is an array. */
    public static Bytes of(DocumentType type, String field, Value value, ProtocolVersion protocol) {
        if (value instanceof Value.Int integer) {
            return integer(integer.value().longValue(), width(type, field), isFlipped(type, field, protocol));
        } else if (value instanceof Value.Text text) {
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
        } else if (value instanceof Value.Null) {
            return Bytes.EMPTY;
        }
        throw new UpgradeRequiredException("an index on the object or array " + Json.printable(field));
    }

    /** The value that a key stands for, as a document holds it. The empty key gives null. */
    public static @Nullable Object read(DocumentType type, String field, Bytes key, ProtocolVersion protocol) {
        return key.size() == 0 ? null : read(type, field, key, isFlipped(type, field, protocol));
    }

    static Object read(DocumentType type, String field, Bytes key, boolean flipped) {
        PropertyType kind = keyType(type, field);
        if (size(type, field).orElse(key.size()) != key.size()) {
            throw new DecodeException("a key of " + Json.printable(field) + " cannot have " + key.size() + " bytes");
        }
        byte[] bytes = key.toArray();
        if (kind instanceof PropertyType.Int integer) {
            bytes[0] ^= (byte) (flipped ? 0x80 : 0);
            BigInteger number = integer.width().signed() ? new BigInteger(bytes) : new BigInteger(1, bytes);
            return number.bitLength() < Long.SIZE ? (Object) number.longValue() : number;
        }
        if (!(kind instanceof PropertyType.Scalar scalar)) {
            return key;
        }
        return switch (scalar) {
            case TEXT -> key.equals(DrivePaths.MAIN) ? "" : new String(bytes, UTF_8);
            case BOOLEAN -> bytes[0] != 0;
            case IDENTIFIER -> Identifier.of(bytes);
            case NUMBER -> {
                long bits = new BigInteger(bytes).longValue();
                yield Double.longBitsToDouble(bits < 0 ? bits ^ Long.MIN_VALUE : ~bits);
            }
        };
    }

    /** The size that all keys of a field's values have, if they have one. */
    public static OptionalInt size(DocumentType type, String field) {
        PropertyType kind = keyType(type, field);
        if (kind instanceof PropertyType.Scalar scalar) {
            return switch (scalar) {
                case TEXT -> OptionalInt.empty();
                case BOOLEAN -> OptionalInt.of(1);
                case NUMBER -> OptionalInt.of(Long.BYTES);
                case IDENTIFIER -> OptionalInt.of(Identifier.SIZE);
            };
        }
        return kind instanceof PropertyType.ByteArray array ? array.fixedSize() : OptionalInt.of(width(type, field));
    }

    /** The value of a field that only absent ones sort before. */
    static Object least(DocumentType type, String field, ProtocolVersion protocol) {
        PropertyType kind = keyType(type, field);
        if (kind == PropertyType.Scalar.NUMBER) {
            return -Double.MAX_VALUE;
        }
        if (field.startsWith("$") && kind instanceof PropertyType.Int) {
            return 0;
        }
        return read(type, field, Bytes.of(new byte[size(type, field).orElse(0)]), isFlipped(type, field, protocol));
    }

    static boolean isArray(DocumentType type, String field) {
        return type.property(field)
                .filter(property -> property.type() instanceof PropertyType.Array)
                .isPresent();
    }

    static Bytes integer(long bits, int width, boolean flipped) {
        return number(flipped ? bits ^ (1L << (8 * width - 1)) : bits, width);
    }

    static int width(DocumentType type, String field) {
        return keyType(type, field) instanceof PropertyType.Int integer
                ? integer.width().width()
                : Long.BYTES;
    }

    private static PropertyType keyType(DocumentType type, String field) {
        PropertyType declared = type.property(field).map(Property::type).orElse(null);
        if (declared != null) {
            return declared instanceof PropertyType.Array array ? array.items() : declared;
        }
        if (field.endsWith("Id") || field.equals("$moderatedBy")) {
            return PropertyType.Scalar.IDENTIFIER;
        }
        return new PropertyType.Int(field.endsWith("CoreBlockHeight") ? IntegerType.U32 : IntegerType.U64);
    }

    private static boolean isFlipped(DocumentType type, String field, ProtocolVersion protocol) {
        return field.startsWith("$")
                || !protocol.hasPlainUnsignedKeys()
                || (keyType(type, field) instanceof PropertyType.Int integer
                        && integer.width().signed())
                || endsSummedRange(type, field);
    }

    /** The keys of such an index were not migrated with the others. */
    static boolean endsSummedRange(DocumentType type, String field) {
        for (IndexOptions index : IndexOptions.of(type)) {
            if (index.sumsRanges()
                    && index.properties().indexOf(field) == index.properties().size() - 1) {
                return true;
            }
        }
        return false;
    }

    private static Bytes number(long bits, int width) {
        return Bytes.of(new ByteWriter().fixed(bits, width).toArray());
    }
}
