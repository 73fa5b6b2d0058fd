package org.evo4j.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * A document, new or fetched. Immutable.
 *
 * <p>A new document has no id, because from protocol 14 the id depends on the nonce of the write that creates it. Take
 * the id from the signed transition or the outcome.
 *
 * <p>Property values are {@code String}, {@code Long} ({@code BigInteger} from 2^63 on), {@code Double}, {@code
 * Boolean}, {@link Bytes}, {@link Identifier}, and lists and maps of those.
 */
public final class Document {
    private final Builder fields;

    Document(Builder fields) {
        this.fields = fields;
    }

    /** Starts a document field by field. {@link DocumentType#newDocument} and {@link #edit} cover ordinary use. */
    public static Builder builder(DocumentType type, Identifier ownerId) {
        return new Builder(type, ownerId);
    }

    /**
     * Decodes a stored document of format 0 to 3, of up to 256 KiB.
     *
     * @throws DecodeException naming the document and the field, if the bytes do not fit the type
     */
    public static Document fromBytes(DocumentType type, byte[] bytes) {
        return DocumentDecoder.decode(type, bytes);
    }

    /** Returns the id of the document that a create makes. */
    public static Identifier deriveId(
            DocumentType type, Identifier ownerId, Bytes entropy, long nonce, ProtocolVersion protocol) {
        return deriveId(type.contract().id(), type.name(), ownerId, entropy, nonce, protocol);
    }

    /** Returns the same without the contract at hand. */
    public static Identifier deriveId(
            Identifier contractId,
            String typeName,
            Identifier ownerId,
            Bytes entropy,
            long nonce,
            ProtocolVersion protocol) {
        boolean withNonce = protocol.documentIdIncludesNonce();
        ByteWriter out = new ByteWriter()
                .raw((withNonce ? "dash:document-id:v1" : "").getBytes(UTF_8))
                .identifier(contractId)
                .identifier(ownerId)
                .raw(typeName.getBytes(UTF_8))
                .raw(entropy);
        return Identifier.of(Hashes.doubleSha256((withNonce ? out.fixed(nonce, 8) : out).toArray()));
    }

    /** Returns the stored form, in this document's {@link #format()}. */
    public byte[] toBytes() {
        return DocumentEncoder.encode(this);
    }

    /** Starts a changed copy, leaving the revision alone. */
    public Builder toBuilder() {
        return new Builder(fields);
    }

    /**
     * Returns the next revision, ready for a replace, with these properties set. A {@code null} value removes one. The
     * revision rises with the first edit only, however many follow.
     */
    public Document edit(Map<String, ?> changes) {
        Map<String, @Nullable Object> merged = new LinkedHashMap<>(properties());
        merged.putAll(changes);
        Builder next = toBuilder().properties(merged);
        next.properties(GeneratedValues.refresh(type().body(), properties(), next.properties, next.build()));
        if (!fields.edited && hasId() && revision().isPresent()) {
            next.revision(revision().getAsLong() + 1).edited = true;
        }
        return next.build();
    }

    /**
     * Returns the next revision, as {@link #edit(Map)} does, with a record's components set. An absent component
     * removes its property. Properties that the record does not name are kept, inside nested objects too.
     *
     * @throws RecordMismatchException if a component names no property
     */
    public Document edit(Record changes) {
        return edit(RecordWriter.write(type(), changes, properties()));
    }

    /**
     * Returns the document as a record, whose components name some or all of its properties. {@link PropertyName}
     * renames one, or maps it to a system field.
     *
     * <p>A component may be a {@code String}, an enum (by name, or as an {@link EnumValue}), a boolean, any number
     * type that holds the value exactly, an {@code Instant} (milliseconds), {@code byte[]}, {@link Bytes}, {@link
     * Identifier}, a nested record, or a {@code List}, {@code Set}, {@code Map} or {@code Optional} of those. An absent
     * value is empty or {@code null}.
     *
     * @throws RecordMismatchException listing every component that does not fit
     */
    public <R extends Record> R as(Class<R> record) {
        return RecordReader.read(this, record);
    }

    /** Returns {@link #edit(Map)} of one property. */
    public Document with(String name, @Nullable Object value) {
        return edit(Collections.singletonMap(name, value));
    }

    /** Whether an edit has raised the revision above the one that was fetched. */
    public boolean isEdited() {
        return fields.edited;
    }

    /** Whether the revision is the stored one, rather than one that an edit raised or a builder set. */
    public boolean isAsFetched() {
        return fields.fetched;
    }

    /** Returns the type. */
    public DocumentType type() {
        return fields.type;
    }

    /** Whether it has an id, as every document that exists on the network does. */
    public boolean hasId() {
        return fields.id != null;
    }

    /**
     * Returns the id.
     *
     * @throws IllegalStateException if the document is new
     */
    public Identifier id() {
        if (fields.id == null) {
            throw new IllegalStateException(
                    "a new document has no id; take it from the signed transition or the outcome of its create");
        }
        return fields.id;
    }

    /** Returns the current owner. */
    public Identifier ownerId() {
        return fields.ownerId;
    }

    /** Returns the revision. New documents, and those that can never change, have none. */
    public OptionalLong revision() {
        return fields.revision;
    }

    /** Returns the first owner, which is recorded for types that can change hands. */
    public Optional<Identifier> creatorId() {
        return Optional.ofNullable(fields.creatorId);
    }

    /** Returns the price in credits, if it is for sale. */
    public OptionalLong price() {
        return fields.price;
    }

    /** Returns a time or height, which nodes record if the schema requires it. */
    public OptionalLong timestamp(Timestamp which) {
        Long value = fields.timestamps.get(which);
        return value == null ? OptionalLong.empty() : OptionalLong.of(value);
    }

    /** Returns the moderator who last changed it. */
    public Optional<Identifier> moderatedBy() {
        return Optional.ofNullable(fields.moderatedBy);
    }

    /** Returns the properties that are present. */
    public Map<String, Object> properties() {
        return fields.properties;
    }

    /** Returns the value at a dotted path such as {@code address.city}. */
    public Optional<Object> get(String path) {
        Object value = properties();
        for (String step : path.split("\\.", -1)) {
            value = value instanceof Map<?, ?> map ? map.get(step) : null;
        }
        return Optional.ofNullable(value);
    }

    /** Returns the format of the stored form, 0 to 3. */
    public int format() {
        return fields.format;
    }

    /** Returns the version of the contract that it was written under, or 0 where that is not recorded. */
    public long contractVersion() {
        return fields.contractVersion;
    }

    /** Whether the stored bytes hint that the contract has a newer version than the one they were read with. */
    public boolean suggestsNewerContract() {
        return fields.unreadBytes || contractVersion() > type().contract().version();
    }

    /** Returns the {@code $} fields that are present, and the properties under {@code data}, for {@link Json#write}. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        Optional.ofNullable(fields.id).ifPresent(id -> map.put("$id", id));
        map.put("$ownerId", ownerId());
        revision().ifPresent(revision -> map.put("$revision", Unsigned.of(revision)));
        creatorId().ifPresent(id -> map.put("$creatorId", id));
        price().ifPresent(price -> map.put("$price", Unsigned.of(price)));
        fields.timestamps.forEach((which, value) -> map.put(which.fieldName(), Unsigned.of(value)));
        moderatedBy().ifPresent(id -> map.put("$moderatedBy", id));
        map.put("data", properties());
        return Collections.unmodifiableMap(map);
    }

    /** Whether the type, the system fields and the properties are equal, whatever the stored format. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Document that && type().equals(that.type()) && toMap().equals(that.toMap());
    }

    @Override
    public int hashCode() {
        return toMap().hashCode();
    }

    @Override
    public String toString() {
        return type() + " " + Json.write(toMap());
    }

    /** Collects the fields of a document. */
    public static final class Builder {
        private final DocumentType type;
        private Identifier ownerId;
        private @Nullable Identifier id;
        private OptionalLong revision = OptionalLong.empty();
        private @Nullable Identifier creatorId;
        private OptionalLong price = OptionalLong.empty();
        private @Nullable Identifier moderatedBy;
        private int format;
        private long contractVersion;
        private boolean edited;
        // The decoder fills these directly, as its values need no conversion.
        Map<Timestamp, Long> timestamps = Map.of();
        Map<String, Object> properties = Map.of();
        boolean unreadBytes;
        boolean fetched;

        private Builder(DocumentType type, Identifier ownerId) {
            this.type = type;
            this.ownerId = ownerId;
            this.format = ProtocolVersion.LATEST.documentFormat();
        }

        private Builder(Builder other) {
            this(other.type, other.ownerId);
            id = other.id;
            revision = other.revision;
            creatorId = other.creatorId;
            price = other.price;
            moderatedBy = other.moderatedBy;
            format = other.format;
            contractVersion = other.contractVersion;
            edited = other.edited;
            fetched = other.fetched;
            timestamps = other.timestamps;
            properties = other.properties;
            unreadBytes = other.unreadBytes;
        }

        /** Sets the id of a document that exists. */
        public Builder id(Identifier id) {
            this.id = id;
            return this;
        }

        /** Sets the owner. */
        public Builder ownerId(Identifier ownerId) {
            this.ownerId = ownerId;
            return this;
        }

        /** Sets the revision. A replace sends it as it is, so for one it is the stored revision plus one. */
        public Builder revision(long revision) {
            this.revision = OptionalLong.of(revision);
            edited = false;
            fetched = false;
            return this;
        }

        /** Sets the first owner. */
        public Builder creatorId(Identifier creatorId) {
            this.creatorId = creatorId;
            return this;
        }

        /** Sets or clears the price. */
        public Builder price(OptionalLong price) {
            this.price = price;
            return this;
        }

        /** Sets a time or height. */
        public Builder timestamp(Timestamp which, long value) {
            Map<Timestamp, Long> more = new EnumMap<>(Timestamp.class);
            more.putAll(timestamps);
            more.put(which, value);
            timestamps = more;
            return this;
        }

        /** Sets the last moderator. */
        public Builder moderatedBy(Identifier moderator) {
            this.moderatedBy = moderator;
            return this;
        }

        /** Sets the format of the stored form, 0 to 3. */
        public Builder format(int format) {
            this.format = Objects.checkIndex(format, 4);
            return this;
        }

        /** Sets the contract version that format 3 records. */
        public Builder contractVersion(long version) {
            this.contractVersion = version;
            return this;
        }

        /** Sets all properties, converting them as {@link DocumentType#newDocument} does. */
        public Builder properties(Map<String, ?> properties) {
            this.properties = PropertyValues.convertAll(type.body(), properties, false);
            return this;
        }

        /** Sets all properties from a record's components. */
        public Builder properties(Record properties) {
            return properties(RecordWriter.write(type, properties, Map.of()));
        }

        /** Sets all properties from a JSON object, in which bytes are padded base64 and identifiers base58. */
        public Builder propertiesFromJson(Value json) {
            if (!(json instanceof Value.Struct)) {
                throw new DecodeException("a document's properties are a JSON object, such as {\"message\":\"hello\"}");
            }
            this.properties = PropertyValues.convertAll(type.body(), json.asMap(), true);
            return this;
        }

        /** Returns the document. */
        public Document build() {
            return new Document(new Builder(this));
        }
    }
}
