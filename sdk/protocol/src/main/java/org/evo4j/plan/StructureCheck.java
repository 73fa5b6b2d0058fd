package org.evo4j.plan;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.Fields;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.Pointers;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** Checks everything about one contract that does not depend on an earlier version. */
final class StructureCheck {
    private static final int MAX_KEYWORDS = 50;
    private static final int MAX_MODERATORS = 16;

    private final DataContract contract;
    private final Findings findings;

    private StructureCheck(DataContract contract, ProtocolVersion protocol) {
        this.contract = contract;
        this.findings = new Findings(protocol);
    }

    static Findings run(DataContract contract, ProtocolVersion protocol) {
        StructureCheck check = new StructureCheck(contract, protocol);
        check.documentTypes();
        check.config();
        check.groupsAndTokens();
        check.searchTerms();
        return check.findings;
    }

    private void documentTypes() {
        findings.require(
                !contract.documentSchemas().isEmpty() || !contract.tokens().isEmpty(),
                "/documentSchemas",
                "a contract needs at least one document type or token");
        new PropertyCheck(contract, findings).definitions();
        contract.definitions().forEach((name, schema) -> integers(schema, Schemas.definitionPath(name)));
        boolean definitionsAreSound = findings.errorCount() == 0;
        contract.documentSchemas().forEach((name, schema) -> {
            int before = findings.errorCount();
            DocumentTypeCheck check = new DocumentTypeCheck(contract, name, schema, findings);
            check.run();
            integers(schema, Schemas.typePath(name));
            if (definitionsAreSound && findings.errorCount() == before) {
                check.checkUsable();
            }
        });
        PatternBudget.check(contract, findings);
    }

    /** Nodes turn a whole schema into JSON, whose integers have 64 bits for them. */
    private void integers(Value value, String path) {
        value.asInteger()
                .ifPresent(number -> findings.require(
                        IntegerType.I64.holds(number) || IntegerType.U64.holds(number),
                        path,
                        "is an integer beyond 64 bits; for a number, write it with an exponent, such as 1e20"));
        value.asMap().forEach((key, member) -> integers(member, Pointers.child(path, key)));
        List<Value> items = value.asList();
        for (int i = 0; i < items.size(); i++) {
            integers(items.get(i), path + "/" + i);
        }
    }

    private void config() {
        Value config = contract.config().toJson();
        int layout = contract.config().version();
        findings.require(
                layout <= findings.protocol.contractConfigVersion()
                        && layout >= findings.protocol.oldestContractConfigVersion(),
                contract.config().moderated() ? "/config/moderation" : "/config/" + Fields.VERSION,
                "protocol " + findings.protocol + " does not take layout " + layout + " of the config");
        for (String key : List.of("requiresIdentityEncryptionBoundedKey", "requiresIdentityDecryptionBoundedKey")) {
            config.get(key).ifPresent(value -> Shape.integer(0, 2).check(value, "/config/" + key, findings));
        }
        config.get("moderation")
                .flatMap(moderation -> moderation.get("moderators"))
                .flatMap(moderators -> moderators.get("identities"))
                .ifPresent(ids -> Shape.ANY
                        .list(1, MAX_MODERATORS)
                        .check(ids, "/config/moderation/moderators/identities", findings));
        if (contract.config().readonly()) {
            findings.warn("/config/readonly", "this contract can never be updated");
        }
    }

    private void groupsAndTokens() {
        gapless(contract.groups().keySet(), "/groups");
        gapless(contract.tokens().keySet(), "/tokens");
        contract.groups().forEach((position, group) -> GroupCheck.check(group, "/groups/" + position, findings));
        contract.tokens()
                .forEach((position, token) -> new TokenCheck(contract, token, findings).run("/tokens/" + position));
    }

    private void gapless(Set<Integer> positions, String path) {
        IntStream.range(0, positions.size())
                .filter(position -> !positions.contains(position))
                .findFirst()
                .ifPresent(gap ->
                        findings.error(path, "positions must run from 0 without a gap, and " + gap + " is missing"));
    }

    private void searchTerms() {
        List<String> keywords = contract.keywords();
        findings.require(
                keywords.size() <= MAX_KEYWORDS,
                "/keywords",
                "holds at most " + MAX_KEYWORDS + " keywords, not " + keywords.size());
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < keywords.size(); i++) {
            String keyword = keywords.get(i);
            length(keyword, 50, "/keywords/" + i);
            findings.require(
                    !Schemas.hasSpaceOrControl(keyword), "/keywords/" + i, "cannot hold spaces or control characters");
            findings.require(
                    seen.add(keyword.toLowerCase(Locale.ROOT)), "/keywords/" + i, "repeats an earlier keyword");
        }
        contract.description().ifPresent(description -> length(description, 100, "/description"));
    }

    private void length(String text, int most, String path) {
        int length = Schemas.utf8Length(text);
        findings.require(length >= 3 && length <= most, path, "must take 3 to " + most + " bytes, not " + length);
    }
}
