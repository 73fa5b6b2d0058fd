package org.evo4j.kind.document;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.Timestamp;
import org.evo4j.index.EntryWrite;
import org.evo4j.index.IndexEntries;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.TargetState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.WriteRequest;

/** The delete of an {@code indexOnly} document, which names the document by all its values. */
public final class IndexOnlyDeleteKind extends DocumentKind<DocumentRequest.Delete> {
    private static final String NAME = "DELETE_BY_VALUES";

    public IndexOnlyDeleteKind() {
        super(NAME, DocumentRequest.Delete.class, TransitionKind.DOCUMENT_DELETE);
    }

    /** The intent to delete what an earlier write of an outbox creates. It gets its values {@linkplain #after from that}. */
    public static Intent ofEarlierWrite(DocumentType type, Identifier authorId, String key) {
        if (IndexEntries.of(type).isTimed()) {
            throw invalid("the delete of a " + type + " needs the document's $createdAt, which the write '"
                    + Json.printable(key) + "' does not know; name the document by its values");
        }
        return Intent.of(
                        NAME,
                        Lane.of(authorId, type.contract().id()),
                        type.name(),
                        Optional.empty(),
                        0,
                        encode(Map.of()))
                .withTarget(Optional.empty(), Optional.of(key));
    }

    @Override
    public boolean accepts(WriteRequest request) {
        return request instanceof DocumentRequest.Delete delete
                && delete.document().type().indexOnly();
    }

    @Override
    public boolean matches(SignedTransition signed) {
        return signed.indexOnlyDelete().isPresent();
    }

    @Override
    DocumentAction action(DocumentRequest.Delete request, DocumentChecks checks) {
        Document document = request.document();
        DocumentType type = document.type();
        checks.content();
        checks.require(
                Positions.id(document).isPresent(),
                "",
                type
                        + " is indexOnly, so a delete needs all the values that the document was created with, and not its id");
        checks.require(
                !IndexEntries.of(type).isTimed()
                        || document.timestamp(Timestamp.CREATED_AT).isPresent(),
                IndexEntries.CREATED_AT,
                "is part of the entry; read it through an index that holds it, and set it with the document's builder");
        checks.nameByValues(Positions.id(document).orElse(DataContract.UNASSIGNED), values(document));
        return new DocumentAction.Delete();
    }

    @Override
    void checkTarget(DocumentRequest.Delete request, ProvedState state) {
        Positions.requireHeld(request.document(), state);
    }

    @Override
    public Intent store(DocumentRequest.Delete request, Identifier authorId) {
        return intent(request, authorId, 0, encode(values(request.document())))
                .withTarget(Positions.id(request.document()), Optional.empty());
    }

    @Override
    public Intent after(Intent intent, SignedTransition earlier) {
        return intent.withPayload(encode(EntryWrite.values(earlier).orElse(Map.of())));
    }

    @Override
    public DocumentRequest.Delete restore(Intent intent, ProvedState state) {
        Document document = IndexEntries.of(requireType(intent, state))
                .document(intent.lane().ownerId(), properties(intent));
        if (Positions.id(document).isEmpty() && intent.earlierKey().isPresent()) {
            throw invalid("the write '" + intent.earlierKey().get() + "' that names its document has not committed");
        }
        Positions.requireHeld(document, state);
        return new DocumentRequest.Delete(document);
    }

    @Override
    public Object meaning(Intent intent) {
        return requireNonNull(Value.of(properties(intent)).toJava());
    }

    @Override
    public Object effect(SignedTransition signed) {
        return List.of(
                write(signed).documentType(),
                signed.indexOnlyDelete().orElseThrow().values());
    }

    /** Nodes refuse such a delete for a type that stores its documents. */
    @Override
    TargetState.Standing standing(DocumentTransition write, Optional<Document> stored) {
        return TargetState.Standing.NOT_APPLIED;
    }

    private static Map<String, Value> values(Document document) {
        Map<String, Value> values = new LinkedHashMap<>();
        DocumentRules.withGeneratedProperties(document)
                .properties()
                .forEach((name, value) -> values.put(name, Value.of(value)));
        if (IndexEntries.of(document.type()).isTimed()) {
            document.timestamp(Timestamp.CREATED_AT)
                    .ifPresent(time -> values.put(
                            IndexEntries.CREATED_AT, new Value.Int(BigInteger.valueOf(time), IntegerType.U64)));
        }
        return values;
    }
}
