package org.evo4j.contract;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.Violation;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * A data contract: the schemas of an application's documents, with its groups and tokens. Immutable.
 *
 * <p>Schemas keep their key order, which decides how nested objects are stored, and the keywords that evo4j does not
 * know. Loading checks the encoding only; a document type is interpreted when it is first asked for.
 */
public final class DataContract {
    /** The id or owner of a contract that is not published yet: 32 zero bytes. */
    public static final Identifier UNASSIGNED = Identifier.of(new byte[Identifier.SIZE]);

    private final Builder parts;
    private final Map<String, DocumentType> types = new ConcurrentHashMap<>();

    /** Every receipt of a document holds it. */
    private volatile @Nullable Bytes encoded;

    private DataContract(Builder parts) {
        this.parts = parts;
    }

    /** Starts an unpublished contract of version 1 with the default configuration. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Decodes a serialized contract of format 0, 1 or 2. The schemas may take up to 256 KiB.
     *
     * @throws DecodeException if the bytes are damaged
     * @throws UpgradeRequiredException if they are of a newer format
     */
    public static DataContract fromBytes(byte[] bytes) {
        return ContractCodec.decode(bytes);
    }

    /**
     * Reads a whole contract in Platform's JSON form, or just an object of document schemas by name. An id or
     * owner that is only a placeholder, such as <code>{{ownerId}}</code>, is read as {@link #UNASSIGNED}.
     *
     * <p>Documents can be read and written only with the contract's id, which the file that was published lacks. {@code
     * evo4j contract get} and {@link #toJson()} give a file that has it.
     *
     * @throws DecodeException naming the line or the path at fault
     */
    public static DataContract fromJson(String json) {
        return ContractJson.read(Json.parseRounding(json));
    }

    /** Returns the id that a contract gets when its owner publishes it with this identity nonce. */
    public static Identifier deriveId(Identifier ownerId, long identityNonce) {
        return Identifier.of(Hashes.doubleSha256(
                new ByteWriter().identifier(ownerId).fixed(identityNonce, 8).toArray()));
    }

    /** Serializes the contract in its {@link #format()}. */
    public byte[] toBytes() {
        Bytes known = encoded;
        if (known == null) {
            known = Bytes.of(ContractCodec.encode(this));
            encoded = known;
        }
        return known.toArray();
    }

    /** Returns the JSON form, which {@link #fromJson} reads, as a map for {@link Json#write}. */
    @JsonValue
    public Map<String, Object> toMap() {
        return ContractJson.write(this);
    }

    /**
     * Returns one line of JSON that {@link #fromJson} reads as an equal contract. It is {@link #toMap()}, with the
     * serialized contract under {@code $bytes} if that holds more than JSON can say, such as the wire types of integers.
     * Once the rest is edited, {@code $bytes} is ignored.
     *
     * @since 0.2.0
     */
    public String toJson() {
        return ExactJson.write(this);
    }

    /** Starts a changed copy. */
    public Builder toBuilder() {
        return new Builder(parts);
    }

    /** Returns 0 or 1. Format 2 adds only what nodes derive from the schemas, so it is read as format 1. */
    public int format() {
        return parts.format;
    }

    /** Returns the id, or {@link #UNASSIGNED}. */
    public Identifier id() {
        return parts.id;
    }

    /** Returns the owner, or {@link #UNASSIGNED}. */
    public Identifier ownerId() {
        return parts.ownerId;
    }

    /** Returns the version, which starts at 1 and rises by one with each update. */
    public long version() {
        return parts.version;
    }

    /** Returns the contract-wide settings. */
    public ContractConfig config() {
        return parts.config;
    }

    /** Returns the shared definitions that schemas reach through {@code #/$defs/name}. */
    public Map<String, Value> definitions() {
        return parts.definitions.orElse(Map.of());
    }

    Optional<Map<String, Value>> definitionsAsStored() {
        return parts.definitions;
    }

    /** Returns the schema of each document type. */
    public Map<String, Value> documentSchemas() {
        return parts.documentSchemas;
    }

    /** Returns the groups by position. */
    public Map<Integer, Group> groups() {
        return parts.groups;
    }

    /** Returns the tokens by position. */
    public Map<Integer, Token> tokens() {
        return parts.tokens;
    }

    /** Returns the search keywords. */
    public List<String> keywords() {
        return parts.keywords;
    }

    /** Returns the description. */
    public Optional<String> description() {
        return parts.description;
    }

    /** Returns what nodes recorded of its creation and last update. */
    public Map<Moment, Long> moments() {
        return parts.moments;
    }

    /**
     * Returns where {@link #fromJson} read something else than was written, such as a placeholder for an id. These
     * notes are not serialized, and do not count for equality.
     *
     * @since 0.2.0
     */
    public List<Violation> readingNotes() {
        return parts.readingNotes;
    }

    /**
     * Returns one document type.
     *
     * @throws IllegalArgumentException if the contract has none of that name
     * @throws DecodeException if its schema cannot be interpreted
     */
    public DocumentType documentType(String name) {
        Value schema = parts.documentSchemas.get(name);
        if (schema == null) {
            throw new IllegalArgumentException(Json.printable("contract " + id() + " has no document type '" + name
                    + "'; it has " + documentSchemas().keySet()));
        }
        return types.computeIfAbsent(name, key -> new DocumentType(this, name, schema));
    }

    /** Returns every document type. */
    public List<DocumentType> documentTypes() {
        return documentSchemas().keySet().stream().map(this::documentType).toList();
    }

    /**
     * Whether both say the same. Unlike {@link #equals}, this ignores what nodes and other SDKs may change: the format,
     * the layout of the configuration, the recorded moments, the case of keywords and the wire types of integers.
     */
    public boolean sameContentAs(DataContract other) {
        return ContractJson.content(this).equals(ContractJson.content(other));
    }

    /** Whether both serialize to the same bytes. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof DataContract that && Arrays.equals(toBytes(), that.toBytes()));
    }

    @Override
    public int hashCode() {
        return Objects.hash(id(), version());
    }

    @Override
    public String toString() {
        return "contract " + id() + " version " + version();
    }

    /** When a contract was created or last updated. Times are in milliseconds. */
    public enum Moment {
        CREATED_AT("createdAt"),
        UPDATED_AT("updatedAt"),
        CREATED_AT_BLOCK_HEIGHT("createdAtBlockHeight"),
        UPDATED_AT_BLOCK_HEIGHT("updatedAtBlockHeight"),
        CREATED_AT_EPOCH("createdAtEpoch"),
        UPDATED_AT_EPOCH("updatedAtEpoch");

        final String key;

        Moment(String key) {
            this.key = key;
        }
    }

    /** Collects the parts of a contract. It checks none of Platform's rules. */
    public static final class Builder {
        private int format = 1;
        private Identifier id = UNASSIGNED;
        private Identifier ownerId = UNASSIGNED;
        private long version = 1;
        private ContractConfig config;
        private Optional<Map<String, Value>> definitions = Optional.empty();
        private Map<String, Value> documentSchemas = Map.of();
        private Map<Integer, Group> groups = Map.of();
        private Map<Integer, Token> tokens = Map.of();
        private List<String> keywords = List.of();
        private Optional<String> description = Optional.empty();
        private Map<Moment, Long> moments = Map.of();
        private List<Violation> readingNotes = List.of();

        private Builder() {
            config = ContractConfig.defaults();
        }

        private Builder(Builder other) {
            format = other.format;
            id = other.id;
            ownerId = other.ownerId;
            version = other.version;
            config = other.config;
            definitions = other.definitions;
            documentSchemas = other.documentSchemas;
            groups = other.groups;
            tokens = other.tokens;
            keywords = other.keywords;
            description = other.description;
            moments = other.moments;
            readingNotes = other.readingNotes;
        }

        /** Sets the format: 1, or 0, which has no groups, tokens, keywords, description or moments. */
        public Builder format(int format) {
            this.format = Objects.checkIndex(format, 2);
            return this;
        }

        /** Sets the id. */
        public Builder id(Identifier id) {
            this.id = id;
            return this;
        }

        /** Sets the owner. */
        public Builder ownerId(Identifier ownerId) {
            this.ownerId = ownerId;
            return this;
        }

        /** Sets the version. */
        public Builder version(long version) {
            this.version = Objects.checkIndex(version, 1L << 32);
            return this;
        }

        /** Sets the configuration. */
        public Builder config(ContractConfig config) {
            this.config = config;
            return this;
        }

        /** Sets all shared definitions. */
        public Builder definitions(Map<String, Value> definitions) {
            return definitionsAsStored(Optional.of(definitions).filter(all -> !all.isEmpty()));
        }

        Builder definitionsAsStored(Optional<Map<String, Value>> definitions) {
            this.definitions = definitions.map(all -> sorted(all, ByteWriter.KEY_ORDER));
            return this;
        }

        /** Sets the schemas of all document types. */
        public Builder documentSchemas(Map<String, Value> schemas) {
            this.documentSchemas = sorted(schemas, ByteWriter.KEY_ORDER);
            return this;
        }

        /** Adds or replaces the schema of one document type. */
        public Builder documentSchema(String name, Value schema) {
            Map<String, Value> schemas = new HashMap<>(documentSchemas);
            schemas.put(name, schema);
            return documentSchemas(schemas);
        }

        /** Sets all groups. */
        public Builder groups(Map<Integer, Group> groups) {
            this.groups = sorted(groups, Comparator.naturalOrder());
            return this;
        }

        /** Sets all tokens. */
        public Builder tokens(Map<Integer, Token> tokens) {
            this.tokens = sorted(tokens, Comparator.naturalOrder());
            return this;
        }

        /** Sets all keywords. */
        public Builder keywords(List<String> keywords) {
            this.keywords = List.copyOf(keywords);
            return this;
        }

        /** Sets or clears the description. */
        public Builder description(@Nullable String description) {
            this.description = Optional.ofNullable(description);
            return this;
        }

        /** Sets all moments. */
        public Builder moments(Map<Moment, Long> moments) {
            this.moments = sorted(moments, Comparator.naturalOrder());
            return this;
        }

        Builder readingNotes(List<Violation> notes) {
            this.readingNotes = List.copyOf(notes);
            return this;
        }

        /** Returns the contract, in format 1 if it has anything that format 0 cannot hold. */
        public DataContract build() {
            Builder copy = new Builder(this);
            if (!groups.isEmpty()
                    || !tokens.isEmpty()
                    || !keywords.isEmpty()
                    || description.isPresent()
                    || !moments.isEmpty()) {
                copy.format = 1;
            }
            return new DataContract(copy);
        }

        private static <K, V> Map<K, V> sorted(Map<K, V> map, Comparator<K> order) {
            Map<K, V> sorted = new TreeMap<>(order);
            sorted.putAll(map);
            return Collections.unmodifiableMap(new LinkedHashMap<>(sorted));
        }
    }
}
