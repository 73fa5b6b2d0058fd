package org.evo4j.testkit.chain;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.grove.DrivePaths;
import org.evo4j.name.Name;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.DocumentAction;

/** What the network asks of the documents of {@link NameContract}, beyond their schemas. */
public final class NameRules {
    private static final int CONSTRAINT_VIOLATED = 10422;
    private static final String LABEL = "normalizedLabel";
    private static final String PARENT = "normalizedParentDomainName";
    private static final List<String> BY_NAME = List.of(PARENT, LABEL);

    private NameRules() {}

    /** Stores a domain without a preorder, unless the name is taken or in a contest. */
    public static State give(State state, Document domain, BlockInfo block) {
        requireFree(state, domain, block);
        if (Contest.of(domain, block.protocol())
                .filter(vote -> !vote.contenders(state).isEmpty())
                .isPresent()) {
            throw new IllegalArgumentException("the name " + text(domain, "label") + " is in a contest; award that");
        }
        return NameContract.store(state, NameContract.DOMAIN, block).put(state, domain, block.time());
    }

    /** Makes a domain a contender without a preorder, if its name is contested and open to it. */
    public static State contend(State state, Document domain, BlockInfo block) {
        requireFree(state, domain, block);
        Contest contest = Contest.of(domain, block.protocol())
                .orElseThrow(() -> new IllegalArgumentException(text(domain, "label") + " is not a contested name"));
        try {
            contest.checkOpen(state, block);
        } catch (Refusal refusal) {
            throw new IllegalArgumentException(refusal.error.message(), refusal);
        }
        return contest.join(state, block);
    }

    /** Returns a new domain whose record is its holder. */
    public static Document domain(State state, Identifier holder, Name name, Identifier id, BlockInfo block) {
        Map<String, Object> properties = Map.ofEntries(
                Map.entry("label", name.label()),
                Map.entry(LABEL, normalize(name.label())),
                Map.entry("parentDomainName", Name.PARENT),
                Map.entry(PARENT, Name.PARENT),
                Map.entry("records", Map.of("identity", holder)),
                Map.entry("subdomainRules", Map.of("allowSubdomains", false)));
        DocumentType type =
                NameContract.store(state, NameContract.DOMAIN, block).type();
        return NextDocument.created(type.newDocument(holder, properties), id, block);
    }

    /** Checks what a broadcast checks of a new document. */
    static void checkForm(Document created) {
        if (is(NameContract.DOMAIN, created)
                && NameContract.isUnsalted(created.type().contract())
                && !created.get("records.identity").equals(Optional.of(created.ownerId()))) {
            throw Refusal.byCode(Refusal.Stage.EARLY, CONSTRAINT_VIOLATED, "a new name's record must be its owner");
        }
    }

    /** Checks a new document against the state, and deletes the document that it uses up. */
    static State admit(State state, Document created, DocumentAction.Create create, BlockInfo block) {
        if (is(NameContract.TOMBSTONE, created)) {
            return retire(state, created, block);
        }
        if (!is(NameContract.DOMAIN, created)) {
            return state;
        }
        String label = text(created, LABEL);
        require(
                label.equals(normalize(text(created, "label")))
                        && text(created, PARENT).equals(normalize(text(created, "parentDomainName"))),
                created,
                "the normalized label or parent does not match the one as typed");
        require(text(created, PARENT).equals(Name.PARENT), created, "the parent domain is not present");
        require(
                created.get("subdomainRules.allowSubdomains").equals(Optional.of(false)),
                created,
                "a name cannot allow subdomains");
        if (NameContract.isUnsalted(created.type().contract())) {
            if (isRetired(state, created, block)) {
                throw Refusal.late(ErrorKind.DUPLICATE_UNIQUE_INDEX, created.id(), BY_NAME);
            }
            return Preorders.consume(state, created.ownerId(), label + "." + Name.PARENT, isContested(created), block);
        }
        Object salt = PropertyValues.convertSigned(created.type().body(), create.data())
                .get("preorderSalt");
        String name = label + "." + text(created, "parentDomainName");
        require(
                salt instanceof Bytes bytes && Preorders.hasSalted(state, bytes, name, block),
                created,
                "no preorder has the hash of this salt and name");
        return state;
    }

    static void checkChange(Document stored, DocumentAction action) {
        if (!is(NameContract.DOMAIN, stored)) {
            return;
        }
        DataContract contract = stored.type().contract();
        if (action instanceof DocumentAction.Delete) {
            require(NameContract.isUnsalted(contract), stored, "a name cannot be deleted");
            require(!isContested(stored), stored, "a contested name cannot be deleted, only retired");
        } else {
            require(NameContract.allowsTrade(contract), stored, "a name cannot be transferred or sold");
        }
    }

    /** Points a name that changes hands at its new holder. */
    static Document withRecord(Document next, DocumentAction action) {
        if (!is(NameContract.DOMAIN, next)
                || !(action instanceof DocumentAction.Transfer || action instanceof DocumentAction.Purchase)) {
            return next;
        }
        Map<String, Object> properties = new HashMap<>(next.properties());
        properties.put("records", Map.of("identity", next.ownerId()));
        return next.toBuilder().properties(properties).build();
    }

    private static void requireFree(State state, Document domain, BlockInfo block) {
        if (!sameName(state, NameContract.DOMAIN, domain, block).isEmpty() || isRetired(state, domain, block)) {
            throw new IllegalArgumentException("the name " + text(domain, "label") + " is taken on this devnet");
        }
    }

    private static boolean isRetired(State state, Document domain, BlockInfo block) {
        return NameContract.in(state).documentSchemas().containsKey(NameContract.TOMBSTONE)
                && !sameName(state, NameContract.TOMBSTONE, domain, block).isEmpty();
    }

    private static State retire(State state, Document tombstone, BlockInfo block) {
        Document domain = sameName(state, NameContract.DOMAIN, tombstone, block).stream()
                .filter(held -> held.ownerId().equals(tombstone.ownerId()))
                .findFirst()
                .orElseThrow(() -> Refusal.late(
                        ErrorKind.REFERENCED_ENTITY_NOT_FOUND, tombstone.ownerId(), "identity", "$creatorId"));
        return NameContract.store(state, NameContract.DOMAIN, block).remove(state, domain.id());
    }

    private static List<Document> sameName(State state, String type, Document named, BlockInfo block) {
        List<Bytes> keys = BY_NAME.stream()
                .map(property -> DrivePaths.name(text(named, property)))
                .toList();
        return NameContract.store(state, type, block).indexedBy(state, BY_NAME, keys);
    }

    private static boolean is(String type, Document document) {
        return document.type().contract().id().equals(NameContract.ID)
                && document.type().name().equals(type);
    }

    private static boolean isContested(Document domain) {
        return DocumentRules.contestedIndex(domain).isPresent();
    }

    private static String normalize(String label) {
        return label.toLowerCase(Locale.ROOT).replace('o', '0').replaceAll("[il]", "1");
    }

    private static String text(Document document, String property) {
        return document.get(property).orElse("").toString();
    }

    private static void require(boolean condition, Document document, String problem) {
        if (!condition) {
            throw Refusal.late(ErrorKind.DATA_TRIGGER_CONDITION, NameContract.ID, document.id(), problem);
        }
    }
}
