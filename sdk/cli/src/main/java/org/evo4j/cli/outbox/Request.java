package org.evo4j.cli.outbox;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.Cell;
import org.evo4j.cli.input.Column;
import org.evo4j.cli.input.DocumentValues;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Target;
import org.evo4j.outbox.Write;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** A line of input, as a write under its key. Without a write, it stands for the one that is stored under that. */
record Request(String key, @Nullable Write write) {
    private static final List<String> MEMBERS = List.of("key", "op", "id", "of", "data");

    static Request stored(String key) {
        return new Request(key, null);
    }

    static List<Column> columns(DocumentType type) {
        return Stream.concat(
                        Stream.of(
                                Column.key(),
                                Column.of(
                                        "op", cell -> new Value.Text(cell.text().toLowerCase(Locale.ROOT))),
                                new Column(List.of("id", "$id"), List.of("id"), Cell::asText),
                                Column.of("of", Cell::asKey)),
                        Column.ofProperties(type).stream())
                .toList();
    }

    static Request parse(Value line, DocumentType type, Identifier authorId, WriteOptions options) {
        // A misspelt op must not turn a delete into a create.
        for (String member : line.asMap().keySet()) {
            if (!MEMBERS.contains(member)) {
                throw new DecodeException("unknown member '" + member
                        + "'; a line is {\"key\":\"…\",\"data\":{…}}, with op and id or of for a replace or delete");
            }
        }
        String key = member(line, "key")
                .flatMap(Arguments::key)
                .map(Outbox::checkKey)
                .orElseThrow(() -> new DecodeException(
                        "the line needs key, a text or a whole number that names this write and no other"));
        String op = member(line, "op").map(value -> value.asText().orElse("")).orElse("create");
        Write write = switch (op) {
            case "create" -> {
                if (member(line, "id").isPresent() || member(line, "of").isPresent()) {
                    throw new DecodeException(
                            "a new document gets its own id; leave it out, or set op to replace or delete");
                }
                yield Write.create(content(line, type, authorId));
            }
            case "replace" ->
                Write.replace(
                        target(line, type, authorId),
                        content(line, type, authorId).properties());
            case "delete" -> Write.delete(target(line, type, authorId));
            default -> throw new DecodeException("op is create, replace or delete");
        };
        return new Request(key, write.withOptions(options));
    }

    private static Document content(Value line, DocumentType type, Identifier authorId) {
        return Document.builder(type, authorId)
                .propertiesFromJson(member(line, "data")
                        .orElseThrow(() -> new DecodeException("the line needs data, the document's properties")))
                .build();
    }

    private static Target target(Value line, DocumentType type, Identifier authorId) {
        if (type.indexOnly() && member(line, "of").isEmpty()) {
            Value data = member(line, "data")
                    .orElseThrow(
                            () -> new DecodeException(
                                    type
                                            + " is indexOnly, so the line needs data with all the document's values, or of with the key of its create"));
            return Target.of(DocumentValues.read(type, authorId, data, Optional.empty()));
        }
        if (type.indexOnly() && member(line, "data").isPresent()) {
            throw new DecodeException("of and data both name the document; leave one of them out");
        }
        if (member(line, "of").isEmpty()) {
            return Target.byId(type, authorId, Arguments.identifier(line, "id"));
        }
        return Target.byKey(
                type,
                authorId,
                member(line, "of")
                        .filter(only -> member(line, "id").isEmpty())
                        .flatMap(Arguments::key)
                        .orElseThrow(() ->
                                new DecodeException("of is the key of an earlier write, and stands in place of id")));
    }

    private static Optional<Value> member(Value line, String name) {
        return line.get(name).filter(value -> !(value instanceof Value.Null));
    }
}
