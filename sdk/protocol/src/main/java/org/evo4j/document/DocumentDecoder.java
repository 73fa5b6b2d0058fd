package org.evo4j.document;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.Json;

/** Reads the stored form of a document. */
final class DocumentDecoder {
    private static final int MAX_SIZE = 256 * 1024;

    private final StoredForm form;
    private String field = "the system fields";
    private boolean unreadBytes;

    private DocumentDecoder(StoredForm form) {
        this.form = form;
    }

    static Document decode(DocumentType type, byte[] bytes) {
        if (bytes.length > MAX_SIZE) {
            throw new DecodeException("a document of " + bytes.length + " bytes exceeds the limit of " + MAX_SIZE);
        }
        ByteReader in = new ByteReader(bytes, "document");
        long format = in.leb128();
        if (format < 0 || format > ProtocolVersion.LATEST.documentFormat()) {
            throw new UpgradeRequiredException("document format " + Long.toUnsignedString(format));
        }
        int start = in.position();
        try {
            return new DocumentDecoder(new StoredForm((int) format, format == 3 ? in.leb128() : 0)).read(type, in);
        } catch (DecodeException first) {
            if (format != 0) {
                throw first;
            }
            // Some early documents say format 0 but hold sized integers. Nodes try format 1 too.
            try {
                return new DocumentDecoder(new StoredForm(1, 0))
                        .read(type, new ByteReader(Arrays.copyOfRange(bytes, start, bytes.length), "document"));
            } catch (DecodeException second) {
                throw first;
            }
        }
    }

    private Document read(DocumentType type, ByteReader in) {
        Identifier id = in.identifier();
        Document.Builder document;
        try {
            document = Document.builder(type, in.identifier())
                    .id(id)
                    .format(form.format())
                    .contractVersion(form.contractVersion());
            readSystemFields(type, in, document);
            document.properties = members(type.properties(), in, true);
        } catch (DecodeException e) {
            throw new DecodeException(
                    "cannot read " + Json.printable(field) + " of " + type + " document " + id + " with "
                            + type.contract() + ": " + e.getMessage(),
                    e);
        }
        if (form.format() == 3 && in.remaining() > 0) {
            throw new StaleContractException(
                    type + " document " + id + " has " + in.remaining() + " bytes after " + Json.printable(field)
                            + " that " + type.contract() + " does not describe; use the contract's current version");
        }
        document.unreadBytes = unreadBytes;
        document.fetched = true;
        return new Document(document);
    }

    private void readSystemFields(DocumentType type, ByteReader in, Document.Builder document) {
        if (form.hasCreator(type) && in.bool()) {
            document.creatorId(in.identifier());
        }
        if (type.hasRevision()) {
            document.revision(in.leb128());
        }
        int flags = (int) in.fixed(2);
        if (flags >>> (form.format() == 3 ? StoredForm.MODERATOR_BIT + 1 : Timestamp.MODERATED_AT.bit) != 0) {
            throw in.error("its time flags name fields that format " + form.format() + " does not have");
        }
        if (flags != 0) {
            document.timestamps = new EnumMap<>(Timestamp.class);
            for (Timestamp which : Timestamp.ALL) {
                if ((flags >>> which.bit & 1) != 0) {
                    document.timestamps.put(which, in.fixed(which.width()));
                }
            }
        }
        if (flags >>> StoredForm.MODERATOR_BIT != 0) {
            document.moderatedBy(in.identifier());
        }
        if (StoredForm.hasPrice(type) && in.bool()) {
            document.price(OptionalLong.of(in.fixed(8)));
        }
    }

    private Map<String, Object> members(List<Property> properties, ByteReader in, boolean topLevel) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (Property property : properties) {
            field = property.path();
            // Bytes that end early belong to a document older than the remaining properties.
            if (form.isBare(property, topLevel) || (in.remaining() > 0 && in.bool())) {
                Object value = value(form.typeOf(property, topLevel), in);
                if (!(value instanceof Map<?, ?> object && object.isEmpty())) {
                    values.put(property.name(), value);
                }
            }
        }
        unreadBytes |= in.remaining() > 0;
        return Collections.unmodifiableMap(values);
    }

    private Object value(PropertyType type, ByteReader in) {
        if (type instanceof PropertyType.Scalar scalar) {
            return switch (scalar) {
                case TEXT -> in.string(in.bounded(in.leb128()));
                case BOOLEAN -> in.bool();
                case NUMBER -> Double.longBitsToDouble(in.fixed(8));
                case IDENTIFIER -> in.identifier();
            };
        }
        if (type instanceof PropertyType.Int integer) {
            int unused = 64 - 8 * integer.width().width();
            long bits = in.fixed(integer.width().width());
            return integer.width().signed() ? (Object) (bits << unused >> unused) : Unsigned.of(bits);
        }
        if (type instanceof PropertyType.ByteArray array) {
            return in.bytes(array.fixedSize().isPresent() ? array.fixedSize().getAsInt() : in.bounded(in.leb128()));
        }
        if (type instanceof PropertyType.Array array) {
            List<Object> items = new ArrayList<>();
            for (int left = in.bounded(in.leb128()); left > 0; left--) {
                int start = in.position();
                items.add(value(array.items(), in));
                if (in.position() == start) {
                    throw in.error("the items of an array take no bytes");
                }
            }
            return Collections.unmodifiableList(items);
        }
        return members(((PropertyType.Struct) type).members(), in.slice(in.bounded(in.leb128())), false);
    }
}
