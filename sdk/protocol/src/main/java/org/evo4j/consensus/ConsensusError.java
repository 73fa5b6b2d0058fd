package org.evo4j.consensus;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Fields;
import org.evo4j.nonce.NonceState;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Why a transition was refused. Immutable. One is a report, never a verdict: at most its code is proved, by a block.
 *
 * <p>Every error has a {@link #code()}, a {@link #kind()} to switch on, and named {@link #fields()}. Those that an
 * application usually acts on are instances of the nested classes, unless their detail was garbled.
 */
public sealed class ConsensusError {
    private static final int MAX_MESSAGE_LENGTH = 500;

    private final Report report;

    private record Report(
            int code, Map<String, Object> fields, Bytes bytes, String nodeMessage, Optional<Object> proof) {
        Report(int code, Map<String, Object> fields, Bytes bytes, String nodeMessage) {
            this(code, fields, bytes, nodeMessage, Optional.empty());
        }
    }

    private ConsensusError(Report report) {
        this.report = report;
    }

    /**
     * Decodes a serialized error. One with unknown tags has the kind {@link ErrorKind#UNKNOWN} and code 0.
     *
     * @throws DecodeException if the bytes are damaged
     */
    public static ConsensusError fromBytes(byte[] bytes) {
        ErrorDetail detail = ErrorDetail.read(bytes);
        return typed(new Report(detail.kind().code(), detail.fields(), Bytes.of(bytes), ""));
    }

    /** Reads what a node sent. The code stands even if the detail is missing, garbled or at odds with it. */
    public static ConsensusError reported(int code, byte[] detail, String message) {
        Map<String, Object> fields;
        try {
            ErrorDetail read = ErrorDetail.read(detail);
            fields = read.kind().code() == code ? read.fields() : Map.of();
        } catch (Evo4jException garbled) {
            fields = Map.of();
        }
        return typed(new Report(
                code,
                fields,
                Bytes.of(detail),
                Json.printable(message.substring(0, Math.min(message.length(), MAX_MESSAGE_LENGTH)))));
    }

    /** Builds an error from the values of its fields in wire order, with {@code null} for an absent one. */
    public static ConsensusError of(ErrorKind kind, @Nullable Object... values) {
        Fields layout = ErrorLayouts.of(kind);
        if (kind == ErrorKind.UNKNOWN || values.length != layout.names().size()) {
            throw new IllegalArgumentException(kind + " has the fields " + layout.names());
        }
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        layout.names().forEach(name -> fields.put(name, values[fields.size()]));
        return fromBytes(new ByteWriter()
                .raw(kind.tags())
                .raw(layout.layout().encode(Value.of(fields), kind.name()))
                .toArray());
    }

    private static ConsensusError typed(Report report) {
        return switch (report.fields().isEmpty() ? ErrorKind.UNKNOWN : ErrorKind.of(report.code())) {
            case IDENTITY_INSUFFICIENT_BALANCE, BALANCE_IS_NOT_ENOUGH -> new InsufficientBalance(report);
            case DUPLICATE_UNIQUE_INDEX -> new DuplicateUniqueIndex(report);
            case INVALID_DOCUMENT_REVISION -> new InvalidRevision(report);
            case INVALID_IDENTITY_NONCE -> new InvalidNonce(report);
            case REFERENCED_ENTITY_NOT_FOUND -> new ReferencedEntityNotFound(report);
            default -> new ConsensusError(report);
        };
    }

    /** Returns the code, from 10000 to 49999, or 0 if only bytes with unknown tags were given. */
    public final int code() {
        return report.code();
    }

    /**
     * Whether it is about the form of a transition, which nodes check without looking at the state: codes 10000 to 19999.
     *
     * @since 0.2.0
     */
    public final boolean isAboutForm() {
        return code() / 10_000 == 1;
    }

    /**
     * Whether it is about the identity, key or signature that a transition is signed with: codes 20000 to 29999.
     *
     * @since 0.2.0
     */
    public final boolean isAboutSignature() {
        return code() / 10_000 == 2;
    }

    /**
     * Whether it says that the identity or address has too few credits, even if its detail is garbled. An address that
     * does not exist has none.
     *
     * @since 0.2.0
     */
    public final boolean isAboutCredits() {
        return switch (kind()) {
            case IDENTITY_INSUFFICIENT_BALANCE,
                    BALANCE_IS_NOT_ENOUGH,
                    ADDRESS_DOES_NOT_EXIST,
                    ADDRESS_NOT_ENOUGH_FUNDS,
                    ADDRESSES_NOT_ENOUGH_FUNDS -> true;
            default -> false;
        };
    }

    /** Returns the kind that the code stands for. */
    public final ErrorKind kind() {
        return ErrorKind.of(code());
    }

    /** Returns the fields by name, as plain values; none if the kind is unknown or the detail was garbled. */
    public final Map<String, Object> fields() {
        return report.fields();
    }

    /** Returns the serialized error as it was received. */
    public final byte[] toBytes() {
        return report.bytes().toArray();
    }

    /** Returns a description that is safe for a terminal: the kind with its fields, or else the node's words. */
    public final String message() {
        String words = fields().isEmpty() ? report.nodeMessage() : Json.write(fields());
        return (kind().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " (" + code() + ") " + words).strip();
    }

    /** Returns the code, kind and fields, for {@link Json#write}. */
    @JsonValue
    public final Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        if (code() != 0) {
            map.put("code", code());
        }
        map.put("kind", kind().name());
        map.put("fields", fields());
        map.put("hex", report.bytes().toHex());
        return Collections.unmodifiableMap(map);
    }

    /** Returns an equal error that carries the receipt of its block, for an outcome to give out. Not public API. */
    public final ConsensusError withProof(Object receipt) {
        return typed(new Report(code(), fields(), report.bytes(), report.nodeMessage(), Optional.of(receipt)));
    }

    /** Not public API. */
    public final <T> Optional<T> proof(Class<T> type) {
        return report.proof().filter(type::isInstance).map(type::cast);
    }

    final <T> T field(String name, Class<T> type) {
        return type.cast(requireNonNull(fields().get(name)));
    }

    final OptionalLong number(String name) {
        return fields().get(name) instanceof Number number ? OptionalLong.of(number.longValue()) : OptionalLong.empty();
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof ConsensusError that
                && code() == that.code()
                && report.bytes().equals(that.report.bytes());
    }

    @Override
    public final int hashCode() {
        return 31 * code() + report.bytes().hashCode();
    }

    @Override
    public final String toString() {
        return message();
    }

    /** The identity cannot pay (40210 or 30000). */
    public static final class InsufficientBalance extends ConsensusError {
        private InsufficientBalance(Report report) {
            super(report);
        }

        /** Returns the credits that it has. */
        public long balance() {
            return number("balance").orElseThrow();
        }

        /** Returns the credits that it needs. */
        public long required() {
            return number("required").orElseThrow();
        }
    }

    /** Another document has the same values in a unique index (40105). */
    public static final class DuplicateUniqueIndex extends ConsensusError {
        private DuplicateUniqueIndex(Report report) {
            super(report);
        }

        /** Returns the properties of that index. */
        public List<String> properties() {
            List<?> names = field("properties", List.class);
            return names.stream().map(String::valueOf).toList();
        }
    }

    /** The document changed after it was fetched (40106). */
    public static final class InvalidRevision extends ConsensusError {
        private InvalidRevision(Report report) {
            super(report);
        }

        /** Returns the revision on the network. */
        public OptionalLong storedRevision() {
            return number("storedRevision");
        }

        /** Returns the revision that was sent. */
        public long sentRevision() {
            return number("sentRevision").orElseThrow();
        }
    }

    /** The nonce is spent or outside the window (40204). A write's own success looks like this when it is sent again. */
    public static final class InvalidNonce extends ConsensusError {
        private InvalidNonce(Report report) {
            super(report);
        }

        /** Returns the state on the node. */
        public NonceState storedNonce() {
            return new NonceState(number("storedNonce").orElse(0));
        }

        /** Returns the nonce that was sent. */
        public long sentNonce() {
            return number("sentNonce").orElseThrow();
        }
    }

    /** A property refers to something that does not exist (40120). */
    public static final class ReferencedEntityNotFound extends ConsensusError {
        private ReferencedEntityNotFound(Report report) {
            super(report);
        }

        /** Returns the id that was not found. */
        public Identifier entityId() {
            return field("entityId", Identifier.class);
        }

        /** Returns the dotted path of the property. */
        public String path() {
            return field("path", String.class);
        }
    }
}
