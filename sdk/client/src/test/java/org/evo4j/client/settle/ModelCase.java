package org.evo4j.client.settle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/**
 * Up to three writes that bear on one document. The first is the one to settle; each is first in some other case.
 *
 * @param stored the document beforehand, unless the first write creates it
 */
record ModelCase(
        ProtocolVersion protocol,
        Map<Identifier, Document> stored,
        SignedTransition first,
        List<SignedTransition> others) {
    private static final Identifier OWNER = id(1);
    private static final Identifier BUYER = id(2);
    private static final Identifier DOCUMENT = id(3);

    static final DataContract CONTRACT = DataContract.fromJson("""
            {"note": {BODY}, "ticket": {BODY}, "ware": {BODY, "transferable": 1, "tradeMode": 1},
             "claim": {BODY, "ownerRefersTo": {"type": "deletableDocument", "documentType": "ticket", "consume": true}}}""".replace("BODY", """
                    "type": "object", "documentsMutable": true, "canBeDeleted": true, "additionalProperties": false,
                    "properties": {"text": {"type": "string", "maxLength": 9, "position": 0}}""")).toBuilder()
            .id(id(4))
            .ownerId(OWNER)
            .build();

    private interface Operation {
        SignedTransition sign(long nonce, int fee);
    }

    static List<ModelCase> all(ProtocolVersion protocol) {
        List<ModelCase> cases = new ArrayList<>();
        Operation elsewhere = create("note", 9, protocol);
        List<Operation> edits = List.of(
                on("note", DOCUMENT, OWNER, new DocumentAction.Replace(2, text("x"))),
                on("note", DOCUMENT, OWNER, new DocumentAction.Delete()),
                on("note", DOCUMENT, OWNER, new DocumentAction.Replace(2, text("y"))),
                on("note", DOCUMENT, OWNER, new DocumentAction.Replace(3, text("x"))),
                elsewhere);
        List<Operation> trades = List.of(
                on("ware", DOCUMENT, OWNER, new DocumentAction.Transfer(2, BUYER)),
                on("ware", DOCUMENT, BUYER, new DocumentAction.Purchase(2, 5)),
                on("ware", DOCUMENT, OWNER, new DocumentAction.Delete()),
                on("ware", DOCUMENT, OWNER, new DocumentAction.SetPrice(2, 7)),
                on("ware", DOCUMENT, BUYER, new DocumentAction.Delete()));
        edits.subList(0, 2).forEach(first -> add(cases, protocol, stored("note"), first, edits));
        trades.subList(0, 4).forEach(first -> add(cases, protocol, stored("ware"), first, trades));
        for (String type : List.of("note", "ticket")) {
            Operation create = create(type, 1, protocol);
            Identifier id = create.sign(2, 0).documentId();
            Operation removal = type.equals("note")
                    ? on(type, id, OWNER, new DocumentAction.Delete())
                    : create("claim", 2, protocol);
            add(
                    cases,
                    protocol,
                    Map.of(),
                    create,
                    List.of(create, removal, on(type, id, OWNER, new DocumentAction.Replace(2, text("y"))), elsewhere));
        }
        return cases;
    }

    /** The first write has nonce 2. Each other takes the same one, or a different one below or above it. */
    private static void add(
            List<ModelCase> cases,
            ProtocolVersion protocol,
            Map<Identifier, Document> stored,
            Operation first,
            List<Operation> operations) {
        SignedTransition signed = first.sign(2, 0);
        cases.add(new ModelCase(protocol, stored, signed, List.of()));
        for (int i = 0; i < operations.size(); i++) {
            for (long nonce : List.of(2L, 1L, 3L)) {
                cases.add(new ModelCase(
                        protocol, stored, signed, List.of(operations.get(i).sign(nonce, 1))));
            }
            for (int j = i; j < operations.size(); j++) {
                for (List<Long> nonces : List.of(List.of(2L, 3L), List.of(1L, 2L), List.of(1L, 3L), List.of(2L, 2L))) {
                    cases.add(new ModelCase(
                            protocol,
                            stored,
                            signed,
                            List.of(
                                    operations.get(i).sign(nonces.get(0), 1),
                                    operations.get(j).sign(nonces.get(1), 2))));
                }
            }
        }
    }

    private static Operation create(String type, int entropy, ProtocolVersion protocol) {
        DocumentAction.Create action = new DocumentAction.Create(id(entropy).bytes(), text("x"), Optional.empty());
        return (nonce, fee) -> on(
                        type,
                        Document.deriveId(CONTRACT.documentType(type), OWNER, action.entropy(), nonce, protocol),
                        OWNER,
                        action)
                .sign(nonce, fee);
    }

    private static Operation on(String type, Identifier id, Identifier signer, DocumentAction action) {
        return (nonce, fee) -> SignedTransition.of(
                new DocumentTransition(
                        signer,
                        CONTRACT.id(),
                        type,
                        id,
                        nonce,
                        action,
                        Optional.empty(),
                        Optional.empty(),
                        fee,
                        DocumentTransition.Framing.current(false)),
                1,
                Bytes.EMPTY);
    }

    private static Map<Identifier, Document> stored(String type) {
        return Map.of(
                DOCUMENT,
                Document.builder(CONTRACT.documentType(type), OWNER)
                        .id(DOCUMENT)
                        .revision(1)
                        .price(type.equals("ware") ? OptionalLong.of(5) : OptionalLong.empty())
                        .properties(text("old"))
                        .build());
    }

    private static Map<String, Value> text(String text) {
        return Map.of("text", Value.of(text));
    }

    private static Identifier id(int number) {
        byte[] bytes = new byte[Identifier.SIZE];
        Arrays.fill(bytes, (byte) number);
        return Identifier.of(bytes);
    }

    /**
     * Whether a run of these bytes counts as a run of the first write. Other bytes that do the same under its nonce count
     * only where they cannot be told from it: for a create, or while a relay can change a write's hash.
     */
    boolean isVersion(SignedTransition other) {
        DocumentTransition ours = (DocumentTransition) first.transition();
        DocumentTransition theirs = (DocumentTransition) other.transition();
        boolean distinct = protocol.refusesTrailingBytes() && !(ours.action() instanceof DocumentAction.Create);
        return distinct
                ? other.equals(first)
                : ours.ownerId().equals(theirs.ownerId())
                        && ours.nonce() == theirs.nonce()
                        && ours.documentId().equals(theirs.documentId())
                        && ours.action().equals(theirs.action());
    }

    @Override
    public String toString() {
        return "protocol " + protocol + ": "
                + Stream.concat(Stream.of(first), others.stream())
                        .map(ModelCase::describe)
                        .toList();
    }

    static String describe(SignedTransition signed) {
        DocumentTransition write = (DocumentTransition) signed.transition();
        return (write.ownerId().equals(OWNER) ? "owner" : "buyer") + "#" + write.nonce() + " " + write.documentType()
                + " " + write.action();
    }
}
