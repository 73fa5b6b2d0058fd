package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Reference;
import org.evo4j.document.Document;
import org.evo4j.identity.IdentityKey;
import org.evo4j.proof.BlockInfo;
import org.evo4j.value.Value;

/** Holds a create or a replace to its type's references, and removes the documents that it consumes. */
final class ReferenceChecks {
    private static final int KEY_NOT_FOUND = 40123;
    private static final int KEY_DISABLED = 40124;
    private static final int KEY_NOT_NAMED = 40125;
    private static final int KEY_UNSUITABLE = 40136;

    private final State state;
    private final Document written;
    private final BlockInfo block;

    private ReferenceChecks(State state, Document written, BlockInfo block) {
        this.state = state;
        this.written = written;
        this.block = block;
    }

    /**
     * Returns the state without what the write consumes.
     *
     * @param written with its transient properties
     * @param replaced the revision that it follows, if it is no create
     */
    static State apply(State before, Document written, Optional<Document> replaced, BlockInfo block) {
        ReferenceChecks checks = new ReferenceChecks(before, written, block);
        State state = before;
        for (Reference reference : written.type().references()) {
            // The kit's own contract of names declares that it consumes, and leaves the finding to NameRules.
            boolean leftToNames = reference.path().startsWith("$")
                    && written.type().contract().id().equals(NameContract.ID);
            if (leftToNames
                    || !reference.mustExist()
                    || replaced.filter(old -> !checks.isDue(reference.declaration(), reference.path(), old))
                            .isPresent()) {
                continue;
            }
            Object value = checks.field(reference.path()).orElse(List.of());
            for (Object item : value instanceof List<?> list ? list : List.of(value)) {
                for (Document consumed : checks.check(reference.declaration(), item, reference.path())) {
                    state = new DocumentStore(consumed.type(), block.protocol()).remove(state, consumed.id());
                }
            }
        }
        return state;
    }

    /** A replace checks a reference again only if the outcome can have changed. */
    private boolean isDue(Value declaration, String path, Document old) {
        if (ReferencedDocuments.revealsCommitment(declaration)) {
            return false;
        }
        List<String> read = Stream.of(
                        Stream.of(path),
                        ReferencedDocuments.fieldsRead(declaration),
                        Stream.of("keyIdProperty", "identityProperty")
                                .flatMap(keyword -> text(declaration, keyword).stream()))
                .flatMap(Function.identity())
                .toList();
        return target(declaration) == Reference.Target.DELETABLE_DOCUMENT
                || read.contains("$ownerId")
                || read.stream()
                        .anyMatch(name ->
                                !ReferencedDocuments.field(old, name).equals(ReferencedDocuments.field(written, name)))
                || Stream.of("anyOf", "allOf")
                        .flatMap(operator -> operands(declaration, operator).stream())
                        .anyMatch(each -> isDue(each, path, old));
    }

    /** Returns what the reference consumes. */
    private List<Document> check(Value declaration, Object value, String path) {
        if (declaration.get("anyOf").isPresent()) {
            return checkAny(operands(declaration, "anyOf"), value, path);
        }
        if (declaration.get("allOf").isPresent()) {
            return operands(declaration, "allOf").stream()
                    .flatMap(each -> check(each, value, path).stream())
                    .toList();
        }
        Reference.Target target = target(declaration);
        Identifier id = value instanceof Identifier known ? known : DataContract.UNASSIGNED;
        switch (target) {
            case IDENTITY -> require(state.hasIdentity(id), target, id, path);
            case CONTRACT -> require(state.contract(id).isPresent(), target, id, path);
            case TOKEN -> require(new TokenStore(id).origin(state).isPresent(), target, id, path);
            case IDENTITY_PUBLIC_KEY -> checkKey(declaration, value, path);
            default -> {
                Optional<Document> found =
                        new ReferencedDocuments(state, written, block).find(declaration, value, path);
                require(found.isPresent(), target, id, path);
                return found
                        .filter(any -> declaration
                                .get("consume")
                                .flatMap(Value::asBoolean)
                                .orElse(false))
                        .stream()
                        .toList();
            }
        }
        return List.of();
    }

    /** If none holds, the last one's error stands. */
    private List<Document> checkAny(List<Value> operands, Object value, String path) {
        try {
            return operands.isEmpty() ? List.of() : check(operands.get(0), value, path);
        } catch (Refusal refusal) {
            if (operands.size() == 1) {
                throw refusal;
            }
            return checkAny(operands.subList(1, operands.size()), value, path);
        }
    }

    private void checkKey(Value declaration, Object value, String path) {
        Object holder = text(declaration, "identityProperty")
                .map(this::field)
                .orElse(Optional.of(value))
                .orElse(null);
        Object keyId = text(declaration, "keyIdProperty")
                .map(this::field)
                .orElse(Optional.of(value))
                .orElse(null);
        if (!(holder instanceof Identifier id && keyId instanceof Long number)) {
            throw Refusal.byCode(
                    Refusal.Stage.LATE,
                    KEY_NOT_NAMED,
                    path + " refers to a key, so both its identity and its id must be set");
        }
        String name = "key " + number + " of identity " + id + ", which " + path + " refers to,";
        IdentityKey key = state.identity(id)
                .flatMap(identity -> identity.key(number))
                .orElseThrow(() -> Refusal.byCode(Refusal.Stage.LATE, KEY_NOT_FOUND, name + " does not exist"));
        if (key.disabledAt().isPresent()) {
            throw Refusal.byCode(Refusal.Stage.LATE, KEY_DISABLED, name + " is disabled");
        }
        declaration
                .get("keyRequirements")
                .flatMap(requirements -> text(requirements, "purpose"))
                .filter(purpose -> !purpose.equalsIgnoreCase(key.purpose().name()))
                .ifPresent(purpose -> {
                    throw Refusal.byCode(Refusal.Stage.LATE, KEY_UNSUITABLE, name + " is not for " + purpose);
                });
    }

    /** A type whose documents never change hands records no creator. */
    private Optional<Object> field(String name) {
        return ReferencedDocuments.field(written, name)
                .or(() -> Optional.<Object>of(written.ownerId()).filter(any -> name.equals("$creatorId")));
    }

    private static void require(boolean exists, Reference.Target target, Identifier id, String path) {
        if (!exists) {
            // The error's layout is known for three targets only.
            boolean known = target == Reference.Target.CONTRACT || target == Reference.Target.TOKEN;
            throw Refusal.late(ErrorKind.REFERENCED_ENTITY_NOT_FOUND, id, known ? target.keyword() : "identity", path);
        }
    }

    private static List<Value> operands(Value declaration, String operator) {
        return declaration.get(operator).map(Value::asList).orElse(List.of());
    }

    private static Reference.Target target(Value declaration) {
        return Reference.Target.of(text(declaration, "type").orElse(""));
    }

    private static Optional<String> text(Value declaration, String keyword) {
        return declaration.get(keyword).flatMap(Value::asText);
    }
}
