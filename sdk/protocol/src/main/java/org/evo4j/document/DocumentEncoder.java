package org.evo4j.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Writes the stored form of a document. */
final class DocumentEncoder {
    private final Document document;
    private final StoredForm form;

    private DocumentEncoder(Document document) {
        this.document = document;
        this.form = new StoredForm(document.format(), document.format() == 3 ? document.contractVersion() : 0);
    }

    static byte[] encode(Document document) {
        DocumentEncoder encoder = new DocumentEncoder(document);
        ByteWriter out = new ByteWriter();
        encoder.writeSystemFields(out);
        encoder.members(out, document.type().properties(), document.properties(), true);
        return out.toArray();
    }

    private void writeSystemFields(ByteWriter out) {
        out.leb128(form.format());
        if (form.format() == 3) {
            out.leb128(form.contractVersion());
        }
        out.identifier(document.id()).identifier(document.ownerId());
        if (form.hasCreator(document.type())) {
            out.optional(document.creatorId(), ByteWriter::identifier);
        }
        if (document.type().hasRevision()) {
            out.leb128(document.revision().orElse(1));
        }
        int flags = document.moderatedBy().isPresent() ? 1 << StoredForm.MODERATOR_BIT : 0;
        for (Timestamp which : Timestamp.ALL) {
            flags |= document.timestamp(which).isPresent() ? 1 << which.bit : 0;
        }
        if (form.format() < 3 && flags >>> Timestamp.MODERATED_AT.bit != 0) {
            throw invalid("$moderatedAt", "it needs format 3");
        }
        out.fixed(flags, 2);
        Timestamp.ALL.forEach(which -> document.timestamp(which).ifPresent(value -> out.fixed(value, which.width())));
        document.moderatedBy().ifPresent(out::identifier);
        if (StoredForm.hasPrice(document.type())) {
            out.bool(document.price().isPresent());
            document.price().ifPresent(price -> out.fixed(price, 8));
        }
    }

    private void members(ByteWriter out, List<Property> properties, Map<?, ?> values, boolean topLevel) {
        for (Property property : properties) {
            Object value = values.get(property.name());
            if (!form.isBare(property, topLevel)) {
                out.bool(value != null);
            } else if (value == null && property.type() instanceof PropertyType.Struct) {
                value = Map.of(); // an empty object decodes as absent
            } else if (value == null) {
                throw invalid(property.path(), "it is required");
            }
            if (value != null) {
                value(out, form.typeOf(property, topLevel), value, property.path());
            }
        }
    }

    private void value(ByteWriter out, PropertyType type, @Nullable Object value, String path) {
        if (type == PropertyType.Scalar.TEXT && value instanceof String text) {
            sized(out, text.getBytes(UTF_8));
        } else if (type == PropertyType.Scalar.BOOLEAN && value instanceof Boolean bool) {
            out.bool(bool);
        } else if (type == PropertyType.Scalar.NUMBER && value instanceof Double number) {
            out.fixed(Double.doubleToRawLongBits(number), 8);
        } else if (type == PropertyType.Scalar.IDENTIFIER && value instanceof Identifier id) {
            out.identifier(id);
        } else if (type instanceof PropertyType.Int integer
                && Value.of(value) instanceof Value.Int number
                && integer.width().holds(number.value())) {
            out.fixed(number.value().longValue(), integer.width().width());
        } else if (type instanceof PropertyType.ByteArray array
                && value instanceof Bytes bytes
                && array.fixedSize().orElse(bytes.size()) == bytes.size()) {
            (array.fixedSize().isPresent() ? out : out.leb128(bytes.size())).raw(bytes);
        } else if (type instanceof PropertyType.Array array && value instanceof List<?> items) {
            out.leb128(items.size());
            items.forEach(item -> value(out, array.items(), item, path));
        } else if (type instanceof PropertyType.Struct struct && value instanceof Map<?, ?> map) {
            ByteWriter inner = new ByteWriter();
            members(inner, struct.members(), map, false);
            sized(out, inner.toArray());
        } else {
            throw invalid(path, "the value does not fit " + type);
        }
    }

    private static void sized(ByteWriter out, byte[] bytes) {
        out.leb128(bytes.length).raw(bytes);
    }

    private ValidationException invalid(String path, String problem) {
        return new ValidationException(
                document.type() + " document " + document.id(),
                List.of(new Violation("/" + path.replace('.', '/'), problem)));
    }
}
